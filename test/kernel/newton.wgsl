const WITH_ENDS = false;
const VARIED_AT = 0u;
const ROW_LENGTH = 3u;
const UNIFORM_VECTORS = 3;

fn start_orbit(state: State) -> State {
  let v6 = state.high.x + 1f;
  return State(vec4f(state.high.x, state.high.y, v6, state.high.y), vec4f(0f));
}

fn step_orbit(state: State) -> Step {
  let v9 = state.high.x * state.high.x;
  let v10 = state.high.y * state.high.y;
  let v50 = v9 + v10;
  let v51 = 1f / v50;
  let v52 = state.high.x * v51;
  let v53 = state.high.y * v51;
  let v55 = state.high.x * 0.6666666865348816f;
  let v56 = state.high.y * 0.6666666865348816f;
  let v57 = v52 * v52;
  let v58 = v53 * v53;
  let v60 = v57 - v58;
  let v61 = v52 * v53;
  let v65 = 0.3333333432674408f * v60;
  let v67 = v61 * 0.6666666865348816f;
  let v69 = v55 + v65;
  let v70 = v56 - v67;
  let v71 = abs(v70);
  let v74 = v69 - tile.uniforms[0].x;
  let v75 = v71 - tile.uniforms[0].y;
  let v76 = v74 * v74;
  let v77 = v75 * v75;
  let v78 = v76 + v77;
  let v81 = v69 - tile.uniforms[0].z;
  let v82 = v71 - tile.uniforms[0].w;
  let v83 = v81 * v81;
  let v84 = v82 * v82;
  let v85 = v83 + v84;
  let v86 = min(v78, v85);
  let v89 = v86 < tile.uniforms[1].x;
  let v90 = v69 + v70;
  let v91 = !is_finite(v90);
  let v92 = v89 | v91;
  return Step(State(vec4f(v69, v70, state.high.x, state.high.y), vec4f(0f)), v92);
}

fn finish_orbit(state: State) -> vec3f {
  let v93 = state.high.x + state.high.y;
  let v94 = !is_finite(v93);
  let v95 = select(state.high.x, state.high.z, v94);
  let v96 = select(state.high.y, state.high.w, v94);
  let v99 = v95 * v95;
  let v100 = v96 * v96;
  let v101 = v99 + v100;
  let v102 = tile.uniforms[1].y < v101;
  let v105 = select(-3f, -2f, v102);
  let v108 = v95 - tile.uniforms[1].z;
  let v109 = v96 - tile.uniforms[1].w;
  let v110 = v108 * v108;
  let v111 = v109 * v109;
  let v112 = v110 + v111;
  let v115 = v95 - tile.uniforms[2].x;
  let v116 = v96 - tile.uniforms[2].y;
  let v117 = v115 * v115;
  let v118 = v116 * v116;
  let v119 = v117 + v118;
  let v122 = v95 - tile.uniforms[2].z;
  let v123 = v96 - tile.uniforms[2].w;
  let v124 = v122 * v122;
  let v125 = v123 * v123;
  let v126 = v124 + v125;
  let v127 = min(v112, v119);
  let v128 = v119 < v112;
  let v129 = select(0f, 1f, v128);
  let v130 = min(v127, v126);
  let v131 = v126 < v127;
  let v132 = select(v129, 2f, v131);
  let v133 = v130 < tile.uniforms[1].x;
  let v134 = select(v105, v132, v133);
  let v135 = select(-1f, v132, v133);
  let v136 = select(v135, v134, v94);
  return vec3f(v136);
}
