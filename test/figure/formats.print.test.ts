import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { JOURNAL_SCENE, TITLE, workspace } from "../support/cli.ts";
import { findPython } from "../support/programs.js";

const SIMILAR = `
import sys, numpy as np
from PIL import Image
a, b = (np.asarray(Image.open(name).convert("RGB").resize((124, 132), Image.BOX)).astype(float) for name in sys.argv[1:])
assert np.abs(a - b).mean() < 2, np.abs(a - b).mean()
`;

async function drawn(...names) {
  const space = workspace({ "a.json": JSON.stringify(JOURNAL_SCENE) });
  expect((await space.command("render", "a.json", ...names.flatMap((name) => ["-o", name]))).status).toBe(0);
  const succeed = (command, ...args) => {
    const result = space.run(command, args);
    expect(result).toMatchObject({ status: 0, stderr: "" });
    return result.stdout;
  };
  return { ...space, succeed, python: (...args) => succeed(findPython(), "-c", ...args) };
}

test("Pillow reads the PNG and the TIFF as the same 1984 pixels at 600 dpi", async () => {
  const facts = (await drawn("a.png", "a.tiff")).python(`
from PIL import Image
png, tiff = Image.open("a.png"), Image.open("a.tiff")
print([(i.width, i.mode, [round(d) for d in i.info["dpi"]]) for i in (png, tiff)], png.tobytes() == tiff.tobytes())`);
  expect(facts).toBe("[(1984, 'RGB', [600, 600]), (1984, 'RGB', [600, 600])] True\n");
});

test("the PDF is sound, has its width, embeds its fonts, keeps its text, and looks like the PNG", async () => {
  const { succeed, python } = await drawn("a.pdf", "a.png");
  succeed("qpdf", "--check", "a.pdf");
  expect(succeed("pdfinfo", "a.pdf")).toMatch(/Page size: +238\.11 x/);
  const fonts = succeed("pdffonts", "a.pdf").trim().split("\n").slice(2);
  expect(fonts).toEqual([
    expect.stringMatching(/Arimo-Regular.* yes yes yes/),
    expect.stringMatching(/Arimo-Italic.* yes yes yes/),
  ]);
  expect(succeed("pdftotext", "a.pdf", "-")).toContain(TITLE);
  expect(succeed("pdfimages", "-list", "a.pdf")).toMatch(/ image +1800 +1800 +rgb +3 +8 +image +no /);
  succeed("pdftoppm", "-r", "600", "-png", "-singlefile", "a.pdf", "b");
  python(SIMILAR, "a.png", "b.png");
});

test("the PDF's raster is the plane, sample for sample", async () => {
  const { succeed, python, command } = await drawn("a.pdf");
  await command("render", "-f", JOURNAL_SCENE.f, "--size", "200", "-o", "bare.png");
  succeed("pdfimages", "-png", "a.pdf", "image");
  const same = python(`
from PIL import Image
print(Image.open("bare.png").resize((1800, 1800), Image.NEAREST).tobytes() == Image.open("image-000.png").tobytes())`);
  expect(same).toBe("True\n");
});

test("Ghostscript draws the EPS like the PNG, with its own fonts and its text", async () => {
  const { succeed, python, path } = await drawn("a.eps", "a.png");
  const gs = (device, output) =>
    succeed("gs", "-q", "-dSAFER", "-dEPSCrop", "-r600", `-sDEVICE=${device}`, "-o", output, "a.eps");
  gs("png16m", "b.png");
  python(SIMILAR, "a.png", "b.png");
  gs("pdfwrite", "b.pdf");
  expect(succeed("pdftotext", "b.pdf", "-")).toContain(TITLE);
  expect(succeed("pdffonts", "b.pdf")).toMatch(/Arimo-Regular +TrueType/);
  expect(readFileSync(path("a.eps"), "latin1")).toMatch(/^(?:[ -~]{0,255}\n)+$/);
});

test("LaTeX sets the summary, and names stay text", async () => {
  const document =
    "\\documentclass{article}\\usepackage{booktabs}\\pdfpagewidth=60cm\\begin{document}\\input{out/summary}\\end{document}";
  const names = ["[1] 50% <x> & #2 {$}", "(α) é 根"];
  const { command, run } = workspace({
    ...Object.fromEntries(names.map((name) => [`${name}.yaml`, "f: \\frac{z³-1}{2}\nmethod: fnm\nsize: 20"])),
    "bad.yaml": "f: (",
    "main.tex": document,
  });
  expect((await command("batch", ".", "--out", "out")).status).toBe(2);
  expect(run("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "main.tex"]).status).toBe(0);
  const text = run("pdftotext", ["-layout", "main.pdf", "-"]).stdout;
  for (const piece of ["[1] 50% <x> & #2 {", "\\frac{z", "U+6839", "failed"]) expect(text).toContain(piece);
});
