import { expect, test } from "vitest";
import { createViewer, draw, panelsOf, readScene, render, writeScene } from "../../src/node.ts";
import { decodePng } from "../support/png.ts";

const SCENE = {
  f: "sin(z) - z/3",
  method: "halley",
  x: [-9, 9],
  y: [-4, 4],
  size: [700, 500],
  backend: "wasm",
  precision: "f64",
};

async function patchesOf(viewer, scene) {
  const patches = [];
  return { patches, ...(await viewer.show(scene, { onPatch: (patch) => patches.push(patch) })) };
}

test("the final patches are the rendered plane in a figure's colours, after a coarse picture", async () => {
  const { patches, report } = await patchesOf(createViewer(), SCENE);
  expect(patches[0].isFinal).toBe(false);
  const final = patches.filter(({ isFinal }) => isFinal).sort((a, b) => a.row - b.row);
  const plane = await render(SCENE);
  expect(
    Buffer.concat(final.map(({ iterations }) => Buffer.from(iterations.buffer))).equals(
      Buffer.from(plane.iterations.buffer),
    ),
  ).toBe(true);
  expect(report.converged).toBe(plane.report.converged);

  const { at } = decodePng(await draw(plane));
  const top = final.at(-1);
  for (let x = 0; x < 700; x += 7) expect([...top.rgba.subarray(4 * x, 4 * x + 4)]).toEqual([...at(x, 0), 255]);
});

test("another palette computes nothing", async () => {
  const viewer = createViewer();
  const first = await patchesOf(viewer, SCENE);
  const second = await patchesOf(viewer, { ...SCENE, figure: { palette: ["red"] } });
  expect(second.patches).not.toEqual([]);
  expect(second.patches.every(({ isFinal }) => isFinal)).toBe(true);
  expect([second.report, second.colors[0]]).toEqual([first.report, [255, 0, 0]]);
});

test("it stops when told to", async () => {
  const stop = new AbortController();
  await expect(createViewer().show(SCENE, { signal: stop.signal, onPatch: () => stop.abort("enough") })).rejects.toBe(
    "enough",
  );
});

test("a scene comes back from its YAML, with its digits and its panels", async () => {
  const scene = {
    f: "z^3 - c",
    steps: "y = f(x)\nnext = x - y",
    center: ["0.1000000000000000000001", 2],
    width: "1e-400",
  };
  const figure = { ...scene, params: { c: "1+2i" }, panels: [{ params: { c: 2 } }, { method: "halley" }] };
  expect(await readScene(await writeScene(figure))).toEqual(figure);
  expect(await panelsOf(figure)).toMatchObject([
    { ...scene, params: { c: 2 } },
    { method: "halley", params: { c: "1+2i" } },
  ]);
});
