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
  let v49 = v9 + v10;
  let v50 = 1f / v49;
  let v51 = state.high.x * v50;
  let v52 = state.high.y * v50;
  let v54 = state.high.x * 0.6666666865348816f;
  let v55 = state.high.y * 0.6666666865348816f;
  let v56 = v51 * v51;
  let v57 = v52 * v52;
  let v59 = v56 - v57;
  let v60 = v51 * v52;
  let v62 = v60 + v60;
  let v64 = 0.3333333432674408f * v59;
  let v65 = 0.3333333432674408f * v62;
  let v67 = v54 + v64;
  let v68 = v55 - v65;
  let v69 = abs(v68);
  let v72 = v67 - tile.uniforms[0].x;
  let v73 = v69 - tile.uniforms[0].y;
  let v74 = v72 * v72;
  let v75 = v73 * v73;
  let v76 = v74 + v75;
  let v79 = v67 - tile.uniforms[0].z;
  let v80 = v69 - tile.uniforms[0].w;
  let v81 = v79 * v79;
  let v82 = v80 * v80;
  let v83 = v81 + v82;
  let v84 = min(v76, v83);
  let v87 = v84 < tile.uniforms[1].x;
  let v88 = v67 + v68;
  let v89 = !is_finite(v88);
  let v90 = v87 | v89;
  return Step(State(vec4f(v67, v68, state.high.x, state.high.y), vec4f(0f)), v90);
}

fn finish_orbit(state: State) -> vec3f {
  let v91 = state.high.x + state.high.y;
  let v92 = !is_finite(v91);
  let v93 = select(state.high.x, state.high.z, v92);
  let v94 = select(state.high.y, state.high.w, v92);
  let v97 = v93 * v93;
  let v98 = v94 * v94;
  let v99 = v97 + v98;
  let v100 = tile.uniforms[1].y < v99;
  let v103 = select(-3f, -2f, v100);
  let v106 = v93 - tile.uniforms[1].z;
  let v107 = v94 - tile.uniforms[1].w;
  let v108 = v106 * v106;
  let v109 = v107 * v107;
  let v110 = v108 + v109;
  let v113 = v93 - tile.uniforms[2].x;
  let v114 = v94 - tile.uniforms[2].y;
  let v115 = v113 * v113;
  let v116 = v114 * v114;
  let v117 = v115 + v116;
  let v120 = v93 - tile.uniforms[2].z;
  let v121 = v94 - tile.uniforms[2].w;
  let v122 = v120 * v120;
  let v123 = v121 * v121;
  let v124 = v122 + v123;
  let v125 = min(v110, v117);
  let v126 = v117 < v110;
  let v127 = select(0f, 1f, v126);
  let v128 = min(v125, v124);
  let v129 = v124 < v125;
  let v130 = select(v127, 2f, v129);
  let v131 = v128 < tile.uniforms[1].x;
  let v132 = select(v103, v130, v131);
  let v133 = select(-1f, v130, v131);
  let v134 = select(v133, v132, v92);
  return vec3f(v134);
}
