const WITH_ENDS = false;
const UNIFORM_VECTORS = 2;

fn start_orbit(state: vec4f) -> vec4f {
  let v6 = state.x + 1f;
  return vec4f(state.x, state.y, v6, state.y);
}

fn step_orbit(state: vec4f) -> Step {
  let v9 = state.x * state.x;
  let v10 = state.y * state.y;
  let v48 = v9 + v10;
  let v49 = 1f / v48;
  let v50 = state.x * v49;
  let v51 = state.y * v49;
  let v53 = state.x * 0.6666666865348816f;
  let v54 = state.y * 0.6666666865348816f;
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
  let v82 = min(v74, v81);
  let v87 = v66 - tile.uniforms[1].x;
  let v88 = v67 - tile.uniforms[1].y;
  let v89 = v87 * v87;
  let v90 = v88 * v88;
  let v91 = v89 + v90;
  let v92 = min(v82, v91);
  let v97 = v92 < tile.uniforms[1].z;
  let v98 = v66 + v67;
  let v99 = !is_finite(v98);
  let v100 = v97 | v99;
  return Step(vec4f(v66, v67, state.x, state.y), v100);
}

fn finish_orbit(state: vec4f) -> vec3f {
  let v101 = state.x + state.y;
  let v102 = !is_finite(v101);
  let v103 = select(state.x, state.z, v102);
  let v104 = select(state.y, state.w, v102);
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
  let v115 = min(v109, v114);
  let v116 = v114 < v109;
  let v117 = select(0f, 1f, v116);
  let v118 = v103 - tile.uniforms[1].x;
  let v119 = v104 - tile.uniforms[1].y;
  let v120 = v118 * v118;
  let v121 = v119 * v119;
  let v122 = v120 + v121;
  let v123 = min(v115, v122);
  let v124 = v122 < v115;
  let v125 = select(v117, 2f, v124);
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
