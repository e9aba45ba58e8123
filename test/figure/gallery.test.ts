import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import { parse } from "yaml";
import { draw } from "../../src/node.ts";
import { decodePng } from "../support/png.ts";
import { testEach } from "../support/slow.ts";

const scenes = readdirSync("examples", { recursive: true }).filter((path) => /fig\d+\.yaml$/.test(path));

/** One figure of each paper. */
const QUICK = /mcct.fig2\.|actv.fig11\.|conformable.fig1\.|caputo.fig13\./;

testEach(scenes, (path) => !QUICK.test(path))("%s looks as the manual shows it", async (path) => {
  const name = path.replace(/[\\/]/, "-").replace("yaml", "png");
  const scene = { ...parse(readFileSync(`examples/${path}`, "utf8")), backend: "wasm", precision: "f64" };
  const png = await draw(scene, { figure: { dpi: 100 } });
  const isSame =
    existsSync(`docs/gallery/${name}`) &&
    decodePng(png).lines.equals(decodePng(readFileSync(`docs/gallery/${name}`)).lines);
  if (!isSame) {
    mkdirSync("out/changed", { recursive: true });
    writeFileSync(`out/changed/${name}`, png);
  }
  expect(isSame, `see out/changed/${name}, and copy it to docs/gallery/ if it is right`).toBe(true);
});
