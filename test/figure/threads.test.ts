import { describe, expect, onTestFinished, test, vi } from "vitest";
import { drawFigure } from "../../src/figure/draw.ts";
import { collect } from "../../src/figure/formats/bytes.ts";
import { encodeFigure } from "../../src/figure/formats/figure-formats.ts";
import { createDrawing } from "../../src/figure/planes/drawing.ts";
import { render } from "../../src/node.ts";
import { nodePlatform } from "../../src/platform/node/platform.ts";
import { createStudio } from "../../src/platform/node/studio.ts";
import { compose, createLayer } from "../../src/scene/layers.ts";

const PLANE = { f: "z^3 - 1", x: [-1.9, 2.1], y: [-2, 1.7], backend: "wasm", precision: "f64" };

/** A studio that notes its threads and their answers. `beforeAnswer` may disturb a thread. */
function watched(changes = {}, beforeAnswer = () => undefined) {
  const threads = [];
  const answered = [];
  function startThread(script) {
    const thread = nodePlatform.startThread(script);
    threads.push(thread);
    onTestFinished(() => thread.stop());
    async function ask(request, transfer) {
      const asking = thread.ask(request, transfer);
      beforeAnswer(request, thread);
      const reply = await asking;
      if (reply) answered.push(request.product ?? request.chore);
      return reply;
    }
    return { ...thread, ask };
  }
  return { studio: createStudio({ ...nodePlatform, cores: 2, startThread, ...changes }), threads, answered };
}

function refuse() {
  throw new Error("not allowed");
}

const isSame = (a, b) => Buffer.from(a).equals(b);

describe("a file is the same on threads and without", () => {
  const laidOut = { ...PLANE, size: 1700, figure: { width: "80mm", dpi: 500, markers: "roots" } };

  test.each([
    ["a bare plane", { ...PLANE, size: [1500, 1400] }, "png", "pngData"],
    ["a reduced plane under marks", laidOut, "tiff", "deflated"],
    ["an enlarged plane", { ...laidOut, size: 800 }, "pdf", "deflated"],
    ["a supersampled plane", { ...PLANE, size: 500, figure: { supersample: 4 } }, "svg", "rgb"],
    ["dots", { ...PLANE, size: [1500, 1400], maxIter: 4, figure: { dotSize: 0.5 } }, "eps", "deflated"],
  ])("for %s", async (_, scene, format, product) => {
    const { studio, answered } = watched({ cores: 3 });
    const onThreads = await drawFigure(studio, scene, { format });
    const alone = await drawFigure(watched({ startThread: refuse }).studio, scene, { format });
    expect(answered).toContain(product);
    expect(isSame(onThreads, alone)).toBe(true);
  });

  test("when threads die, or cannot load resvg", async () => {
    const plane = await render(laidOut);
    const undisturbed = await drawFigure(watched().studio, plane);
    const dying = watched({}, (_, thread) => thread.stop());
    for (const { studio } of [dying, watched({ locate: refuse }), watched({ locate: () => "file:///nowhere.js" })])
      expect(isSame(await drawFigure(studio, plane), undisturbed)).toBe(true);
    expect(dying.threads).not.toEqual([]);
  });
});

test("a small picture starts no thread", async () => {
  const { studio, threads } = watched();
  await drawFigure(studio, { ...PLANE, size: 300, figure: { dpi: 200 } });
  expect(threads).toEqual([]);
});

async function written(studio, scene) {
  const drawing = await createDrawing(studio, await compose(createLayer(scene), []), { readings: 1 });
  await collect(encodeFigure(drawing.page, "png", studio.toolkit));
  return drawing;
}

const measuresOf = ({ basinEntropy, boundaryEntropy, boxDimension }) => [basinEntropy, boundaryEntropy, boxDimension];

test("the threads measure a kept plane's boundaries as its report would", async () => {
  const scene = { ...PLANE, size: [1500, 1400], boxSize: 7 };
  const { studio, answered } = watched();
  const [report] = await (await written(studio, scene)).reports();
  expect(answered).toContain("surveyBoundaries");
  expect(measuresOf(report)).toEqual(measuresOf((await render(scene)).report));
});

test("a streamed plane uses the memory of its bands again, and has the measures of a kept one", async () => {
  const scene = { ...PLANE, size: [4099, 12000], maxIter: 5, boxSize: 37 };
  let blocks = 0;
  const construct = (target, sizes) => {
    blocks++;
    return new target(...sizes);
  };
  vi.stubGlobal("SharedArrayBuffer", new Proxy(SharedArrayBuffer, { construct }));
  onTestFinished(() => vi.unstubAllGlobals());
  const { panels, reports } = await written(watched().studio, scene);
  expect(panels[0].plane).toBeUndefined();
  // The plane has 24 bands.
  expect(blocks).toBeLessThan(12);
  expect(measuresOf((await reports())[0])).toEqual(measuresOf((await render(scene)).report));
});
