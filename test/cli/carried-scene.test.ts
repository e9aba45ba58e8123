import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { decodePng } from "../support/png.ts";

const SCENE =
  "f: z³ - c\nmethod: king\nparams: { c: 1+i }\nsize: 60\nfigure: { dpi: 60, title: 'dynplane-scene:AAAA:end ä', legend: true }";

test.each(["png", "tiff", "pdf", "eps", "svg"])("a .%s file draws itself again, byte for byte", async (format) => {
  const { command, path } = workspace({ "s.yaml": SCENE });
  await command("render", "s.yaml", "-o", `a.${format}`);
  expect((await command("render", `a.${format}`, "-o", `b.${format}`)).status).toBe(0);
  expect(readFileSync(path(`b.${format}`)).equals(readFileSync(path(`a.${format}`)))).toBe(true);
});

test("options change a figure's scene, and another size keeps its view", async () => {
  const { command } = workspace();
  await command("render", "-f", "z^2 - c", "-p", "c=1", "--size", "40x20", "-o", "a.png");
  const report = JSON.parse((await command("render", "a.png", "--size", "30", "-p", "c=9", "--json")).stdout);
  expect(report).toMatchObject({
    size: [30, 30],
    view: { x: [-4, 4], y: [-2, 2] },
    attractors: [{ points: [[3, 0]] }, {}],
  });
});

test("panels from files travel inside the figure", async () => {
  const { command, path } = workspace({
    "a.yaml": "f: z^2 - 1",
    "b.yaml": "f: z^3 - 1",
    "both.yaml": "panels: [a.yaml, b.yaml]",
  });
  await command("render", "both.yaml", "--dpi", "40", "-o", "a.png");
  await command("render", "a.yaml", "b.yaml", "--dpi", "40", "-o", "b.png");
  writeFileSync(path("b.yaml"), "f: z^3 - q");
  const { panels } = JSON.parse((await command("render", "a.png", "-o", "c.png", "--json")).stdout);
  expect(panels.map(({ attractors }) => attractors.length)).toEqual([2, 3]);
  for (const name of ["b.png", "c.png"]) expect(readFileSync(path(name))).toEqual(readFileSync(path("a.png")));
  expect((await command("render", "both.yaml")).stderr).toMatch(/^b\.yaml:1:10: unknown name "q"/);
});

test("an .npz file is recoloured without computing, and computed again when its problem changes", async () => {
  const { command, path } = workspace();
  await command("render", "-f", "sin(z)", "--size", "50", "--data", "a.npz");
  await command("render", "-f", "sin(z)", "--size", "50", "--palette", "grey", "-o", "a.png");
  const secondsOf = async (...options) =>
    JSON.parse((await command("render", "a.npz", ...options, "--json")).stdout).seconds.compute;
  expect(await secondsOf("--palette", "grey", "-o", "b.png")).toBe(0);
  expect(readFileSync(path("b.png"))).toEqual(readFileSync(path("a.png")));
  expect(await secondsOf("-m", "halley")).toBeGreaterThan(0);
});

test("a picture whose scene is damaged is refused", async () => {
  const { command, path } = workspace();
  await command("render", "-f", "z^3 - 1", "--size", "9", "-o", "a.png");
  writeFileSync(path("b.png"), readFileSync(path("a.png"), "latin1").replace("z^3", "z^4"), "latin1");
  expect(await command("render", "b.png")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("holds no scene"),
  });
});

test("a figure stored in format version 1 opens whole", async () => {
  const { command, path } = workspace();
  copyFileSync("test/fixtures/version-1.png", path("old.png"));
  expect((await command("render", "old.png", "-o", "new.png")).status).toBe(0);
  expect(decodePng(readFileSync(path("new.png"))).lines.equals(decodePng(readFileSync(path("old.png"))).lines)).toBe(
    true,
  );
});
