// Runs in the browser: dynplane on WebGL2, and a hand-written fragment shader in a context of the same kind.
import { render } from "../../dist/index.js";
import { glslOf } from "./shaders.js";

const VERTEX_SHADER = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }`;

const contexts = new Map();

function contextFor(job, size) {
  const settings = { antialias: false, depth: false, powerPreference: "high-performance" };
  const gl = new OffscreenCanvas(size, size).getContext("webgl2", settings);
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX_SHADER],
    [gl.FRAGMENT_SHADER, glslOf(job, size)],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  return gl;
}

const RUNS = {
  async ours(scene) {
    const plane = await render(scene);
    return { labelAt: (k) => plane.label[k], note: plane.report.device };
  },
  byHand(job, size) {
    if (!contexts.has(job)) contexts.set(job, contextFor(job, size));
    const gl = contexts.get(job);
    const bytes = new Uint8Array(4 * size * size);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.readPixels(0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return { labelAt: (k) => bytes[4 * k] - 1 };
  },
};

/** The labels of so many pixels come as a string, which passes to Node much faster than an array. */
export async function run(name, args, pixels) {
  const began = performance.now();
  const { labelAt, note } = await RUNS[name](...args);
  const seconds = (performance.now() - began) / 1000;
  const letters = Uint8Array.from({ length: pixels }, (_, k) => 64 + labelAt(k));
  return { seconds, note, letters: new TextDecoder().decode(letters) };
}
