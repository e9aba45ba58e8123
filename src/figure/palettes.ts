import { InputError } from "../language/input-error.ts";
import { didYouMean } from "../language/suggest.ts";
import type { Point } from "../numbers/point.ts";
import type { FigureKeys } from "../scene/scene.ts";
import type { Rgb } from "./formats/page.ts";

/** A colour for each root. */
export interface RootPalette {
  readonly kind: "roots";
  readonly shadesByDefault: boolean;
  ofSlot(slot: number): Rgb;
  ofPosition(point: Point): Rgb;
}

/** A colour for each iteration count, whichever root is reached. */
export interface CountPalette {
  readonly kind: "counts";
  /** From 0 to 1. */
  at(share: number): Rgb;
}

export type Palette = RootPalette | CountPalette;

const fromHex = (list: string): Rgb[] =>
  list
    .split(" ")
    .map((hex) => Number.parseInt(hex, 16))
    .map((value) => [value >> 16, (value >> 8) & 255, value & 255]);

/**
 * Okabe and Ito's seven ("Color Universal Design", 2002). Each of the other thirteen is the colour farthest, by
 * CIEDE2000, from all before it, also when shaded and under the three simulated dichromacies.
 */
const COLOR_BLIND_SAFE = fromHex(
  "e69f00 56b4e9 009e73 d55e00 cc79a7 f0e442 0072b2 bb0044 77ffff ffbbaa 667744 7777ff aa0099 aaff99 116666 009900 cc6666 bbaa77 775522 665588",
);

const PAPER = fromHex("ff8c1a 2b7bde 2ca83c 96592b");

/** Each halves a gap that those before it leave, so that a few roots get very different greys. */
const GREY_STEPS = [19, 7, 13, 1, 16, 10, 4, 18, 12, 6, 15, 9, 3, 17, 11, 5, 14, 8, 2, 0];

function grey(share: number): Rgb {
  const level = Math.round(50 + 190 * share);
  return [level, level, level];
}

const GOLDEN_TURN = 0.381966;

/** Continuous, so that the last digits of a root do not matter. The rates part roots that are 1, pi or 2 pi apart. */
const turnsAt = ([x, y]: Point): number => 17.3 * x + 20.57 * y;

function fromHue(turns: number, saturation: number): Rgb {
  const channel = (phase: number): number =>
    Math.round(240 - 120 * saturation * (1 - Math.cos(2 * Math.PI * (turns - phase))));
  return [channel(0), channel(1 / 3), channel(2 / 3)];
}

/** The given colours, and then the default ones that are not like any of them. */
function startingWith(first: readonly Rgb[]): RootPalette {
  const isTaken = (color: Rgb): boolean =>
    first.some((other) => Math.hypot(...color.map((part, k) => part - other[k])) < 70);
  const colors = [...first, ...COLOR_BLIND_SAFE.filter((color) => !isTaken(color))];
  return {
    kind: "roots",
    shadesByDefault: true,
    ofSlot: (slot) => colors[slot] ?? fromHue(slot * GOLDEN_TURN, 0.7),
    ofPosition: (point) => fromHue(turnsAt(point), 0.7 + 0.2 * Math.sin(7.1 * point[0] + 3.3 * point[1])),
  };
}

/** Unshaded, since a dark light grey is another root's grey. */
const GREY: RootPalette = {
  kind: "roots",
  shadesByDefault: false,
  ofSlot: (slot) => grey(slot < GREY_STEPS.length ? GREY_STEPS[slot] / 19 : (slot * GOLDEN_TURN) % 1),
  ofPosition: (point) => grey(Math.abs(2 * (((turnsAt(point) % 1) + 1) % 1) - 1)),
};

const ROOT_PALETTES = new Map([
  ["default", startingWith([])],
  ["paper", startingWith(PAPER)],
  ["grey", GREY],
]);

/** The map, and where on it to begin: the darkest ends of some cannot be told from the black of no root. */
const COUNT_PALETTES = {
  viridis: ["interpolateViridis", 0],
  cividis: ["interpolateCividis", 0],
  plasma: ["interpolatePlasma", 0],
  magma: ["interpolateMagma", 0.2],
  inferno: ["interpolateInferno", 0.2],
  turbo: ["interpolateTurbo", 0.07],
} as const;

export async function resolvePalette(given: FigureKeys["palette"] = "default"): Promise<Palette> {
  const path = ["figure", "palette"];
  if (typeof given !== "string")
    return startingWith(await Promise.all(given.map((text, k) => parseColor(text, [...path, k]))));
  const name = given
    .toLowerCase()
    .replace(/^gr[ae]y(scale)?$/, "grey")
    .replace(/^papers$/, "paper");
  const palette = ROOT_PALETTES.get(name);
  if (palette) return palette;
  if (!Object.hasOwn(COUNT_PALETTES, name)) {
    const names = [...ROOT_PALETTES.keys(), ...Object.keys(COUNT_PALETTES)];
    throw new InputError(
      `unknown palette "${given}"${didYouMean(name, names) || `; give a list of colours, or one of ${names.join(", ")}`}`,
      path,
    );
  }
  const [map, start] = COUNT_PALETTES[name as keyof typeof COUNT_PALETTES];
  const interpolate = (await import("d3-scale-chromatic"))[map];
  const colors = await Promise.all(
    Array.from({ length: 256 }, (_, k) => parseColor(interpolate(start + ((1 - start) * k) / 255), path)),
  );
  return { kind: "counts", at: (share) => colors[Math.round(255 * Math.min(Math.max(share, 0), 1))] };
}

export async function parseColor(text: string, path: readonly (string | number)[]): Promise<Rgb> {
  const color = (await import("d3-color")).color(text)?.rgb().clamp();
  if (color?.opacity === 1) return [color.r, color.g, color.b];
  throw new InputError(
    `"${text}" is not an opaque colour; write a name such as orange, or a code such as "#1f77b4"`,
    path,
  );
}
