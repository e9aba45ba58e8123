import { expect, test } from "vitest";
import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { testKernels } from "../support/kernel-suite.ts";
import { PACKED_TILES, packedTileFaults } from "../support/packed-tiles.ts";
import { allButOneIn } from "../support/slow.ts";

testKernels(kernelChecks(studio.backends), ["webgpu f32"], { isSlow: allButOneIn(16), isSlowMap: allButOneIn(10) });

test.each(PACKED_TILES)("WebGPU packs and counts the tile %j", async (tile) => {
  expect(await packedTileFaults(studio.backends.webgpu, tile)).toEqual([]);
});
