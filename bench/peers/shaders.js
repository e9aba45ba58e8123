// Hand-written shaders. The steps are in what WGSL and GLSL share, with `let` for the type of a complex number.

const JOBS = {
  newton: {
    step: "z = 0.66666667 * z + 0.33333333 * reciprocal(times(z, z));",
    gap: "min(norm(z - vec2(1.0, 0.0)), norm(vec2(z.x + 0.5, abs(z.y) - 0.8660254)))",
    root: "step(z.x, 0.0) * (1.0 + step(z.y, 0.0))",
  },
  mcct: {
    step: `
      let one = vec2(1.0, 0.0);
      let square = times(z, z);
      let slope = 4.0 * times(square, z);
      let over_slope = reciprocal(slope);
      let u = 0.75 * z + over_slope;
      let u2 = times(u, u);
      let chord = times(z + u, square + u2);
      let v = u - times(times(u2, u2) - one, reciprocal(2.0 * chord - slope));
      let v2 = times(v, v);
      z = v - times(times(v2, v2) - one, times(one - times(chord, over_slope), over_slope) + reciprocal(chord));`,
    gap: "norm(vec2(max(abs(z.x), abs(z.y)) - 1.0, min(abs(z.x), abs(z.y))))",
    root: "step(z.x, z.y) + 2.0 * step(z.x, -z.y)",
  },
};

// Each writes a word for a pixel: the label plus 1 in its first byte, and the count in its second.

export function wgslOf(job, size) {
  const { step, gap, root } = JOBS[job];
  return `
    @group(0) @binding(0) var<storage, read_write> fates: array<u32>;
    fn norm(a: vec2f) -> f32 { return dot(a, a); }
    fn times(a: vec2f, b: vec2f) -> vec2f { return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
    fn reciprocal(a: vec2f) -> vec2f { return vec2(a.x, -a.y) * (1.0 / norm(a)); }
    @compute @workgroup_size(8, 8)
    fn main(@builtin(global_invocation_id) id: vec3u) {
      var z = vec2f(id.xy) * ${4 / (size - 1)} - 2.0;
      var count = 1u;
      for (; count <= 50u; count++) {
        ${step}
        if (${gap} < 1e-6) { break; }
      }
      fates[id.y * ${size}u + id.x] = select(0u, u32(${root}) + 1u, count <= 50u) | (count << 8u);
    }`;
}

export function glslOf(job, size) {
  const { step, gap, root } = JOBS[job];
  return `#version 300 es
    precision highp float;
    #define let vec2
    out vec4 fate;
    float norm(vec2 a) { return dot(a, a); }
    vec2 times(vec2 a, vec2 b) { return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
    vec2 reciprocal(vec2 a) { return vec2(a.x, -a.y) * (1.0 / norm(a)); }
    void main() {
      vec2 z = floor(gl_FragCoord.xy) * ${4 / (size - 1)} - 2.0;
      int count = 1;
      for (; count <= 50; count++) {
        ${step}
        if (${gap} < 1e-6) break;
      }
      fate = vec4(count <= 50 ? ${root} + 1.0 : 0.0, count, 0.0, 0.0) / 255.0;
    }`;
}
