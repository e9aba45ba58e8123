// regl knows neither integer textures nor reading without waiting, so the packer speaks to WebGL2 itself.

export const VECTOR_BYTES = 16;

/** A pair of textures of four words a texel, which a fragment shader writes at once. */
export class IntegerTarget {
  readonly textures: readonly WebGLTexture[];
  private readonly gl: WebGL2RenderingContext;
  private readonly framebuffer: WebGLFramebuffer;
  private readonly attachments: readonly number[];
  private width = 0;
  private height = 0;

  constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.framebuffer = gl.createFramebuffer();
    this.attachments = [gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1];
    this.textures = this.attachments.map(() => gl.createTexture());
  }

  /** Makes it the target of the next draw, which covers so many texels. This changes the binding of a texture. */
  bind(width: number, height: number): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    if (width > this.width || height > this.height) this.grow(width, height);
    gl.viewport(0, 0, width, height);
  }

  /** Queues a copy of both textures, one after the other, into the bound pixel buffer. It has to be the target. */
  copyOut(width: number, height: number, offset: number): void {
    const { gl } = this;
    for (const [k, attachment] of this.attachments.entries()) {
      gl.readBuffer(attachment);
      gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, offset + k * VECTOR_BYTES * width * height);
    }
  }

  private grow(width: number, height: number): void {
    const { gl } = this;
    this.width = Math.max(width, this.width);
    this.height = Math.max(height, this.height);
    for (const [k, texture] of this.textures.entries()) {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32UI, this.width, this.height, 0, gl.RGBA_INTEGER, gl.UNSIGNED_INT, null);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, this.attachments[k], gl.TEXTURE_2D, texture, 0);
    }
    gl.drawBuffers(this.attachments);
  }
}
