const WITH_ENDS = false;
const VARIED_AT = 0u;
const ROW_LENGTH = 3u;
const UNIFORM_VECTORS = 2;

fn start_orbit(state: State) -> State {
  let v6 = state.high.x + 1f;
  return State(vec4f(state.high.x, state.high.y, v6, state.high.y), vec4f(0f));
}

fn step_orbit(state: State) -> Step {
  let v9 = state.high.x * state.high.x;
  let v10 = state.high.y * state.high.y;
  let v48 = v9 + v10;
  let v49 = 1f / v48;
  let v50 = state.high.x * v49;
  let v51 = state.high.y * v49;
  let v53 = state.high.x * 0.6666666865348816f;
  let v54 = state.high.y * 0.6666666865348816f;
  let v55 = v50 * v50;
  let v56 = v51 * v51;
  let v58 = v55 - v56;
  let v59 = v50 * v51;
  let v61 = v59 + v59;
  let v63 = 0.3333333432674408f * v58;
  let v64 = 0.3333333432674408f * v61;
  let v66 = v53 + v63;
  let v67 = v54 - v64;
  let v70 = v66 - tile.uniforms[0].x;
  let v71 = v67 - tile.uniforms[0].y;
  let v72 = v70 * v70;
  let v73 = v71 * v71;
  let v74 = v72 + v73;
  let v77 = v66 - tile.uniforms[0].z;
  let v78 = v67 - tile.uniforms[0].w;
  let v79 = v77 * v77;
  let v80 = v78 * v78;
  let v81 = v79 + v80;
  let v84 = v66 - tile.uniforms[1].x;
  let v85 = v67 - tile.uniforms[1].y;
  let v86 = v84 * v84;
  let v87 = v85 * v85;
  let v88 = v86 + v87;
  let v89 = min(v74, v81);
  let v92 = min(v89, v88);
  let v97 = v92 < tile.uniforms[1].z;
  let v98 = v66 + v67;
  let v99 = !is_finite(v98);
  let v100 = v97 | v99;
  return Step(State(vec4f(v66, v67, state.high.x, state.high.y), vec4f(0f)), v100);
}

fn finish_orbit(state: State) -> vec3f {
  let v101 = state.high.x + state.high.y;
  let v102 = !is_finite(v101);
  let v103 = select(state.high.x, state.high.z, v102);
  let v104 = select(state.high.y, state.high.w, v102);
  let v105 = v103 - tile.uniforms[0].x;
  let v106 = v104 - tile.uniforms[0].y;
  let v107 = v105 * v105;
  let v108 = v106 * v106;
  let v109 = v107 + v108;
  let v110 = v103 - tile.uniforms[0].z;
  let v111 = v104 - tile.uniforms[0].w;
  let v112 = v110 * v110;
  let v113 = v111 * v111;
  let v114 = v112 + v113;
  let v115 = v103 - tile.uniforms[1].x;
  let v116 = v104 - tile.uniforms[1].y;
  let v117 = v115 * v115;
  let v118 = v116 * v116;
  let v119 = v117 + v118;
  let v120 = min(v109, v114);
  let v121 = v114 < v109;
  let v122 = select(0f, 1f, v121);
  let v123 = min(v120, v119);
  let v124 = v119 < v120;
  let v125 = select(v122, 2f, v124);
  let v126 = v123 < tile.uniforms[1].z;
  let v129 = v103 * v103;
  let v130 = v104 * v104;
  let v131 = v129 + v130;
  let v132 = tile.uniforms[1].w < v131;
  let v135 = select(-3f, -2f, v132);
  let v136 = select(v135, v125, v126);
  let v142 = select(-1f, v125, v126);
  let v143 = select(v142, v136, v102);
  return vec3f(v143);
}
