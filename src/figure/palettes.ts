import type { Rgb } from "../color.ts";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { didYouMean } from "../language/suggest.ts";
import type { Point } from "../numbers/point.ts";
import type { FigureKeys } from "../scene/scene.ts";
import { colorAtShare } from "./pixels/inks.ts";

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
  readonly colors: readonly Rgb[];
  /** The share runs from 0 to 1. */
  at(share: number): Rgb;
}

export type Palette = RootPalette | CountPalette;

function fromHex(list: string): Rgb[] {
  return list.split(" ").map((hex) => {
    const value = Number.parseInt(hex, 16);
    return [value >> 16, (value >> 8) & 255, value & 255];
  });
}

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

/** The golden angle, in turns. Its multiples keep far from each other. */
const GOLDEN_TURN = 0.381966;

/** This is continuous, so that the last digits of a root do not matter. The rates part roots that are 1, pi or 2 pi apart. */
const turnsAt = ([x, y]: Point): number => 17.3 * x + 20.57 * y;

const saturationAt = ([x, y]: Point): number => 0.7 + 0.2 * Math.sin(7.1 * x + 3.3 * y);

function fromHue(turns: number, saturation: number): Rgb {
  const channel = (phase: number): number =>
    Math.round(240 - 120 * saturation * (1 - Math.cos(2 * Math.PI * (turns - phase))));
  return [channel(0), channel(1 / 3), channel(2 / 3)];
}

/** Colours that are nearer than this in RGB count as alike. */
const ALIKE = 70;

/** The given colours, and then the default ones that are not like any of them. */
function startingWith(first: readonly Rgb[]): RootPalette {
  const isTaken = (color: Rgb): boolean =>
    first.some((other) => Math.hypot(...color.map((part, k) => part - other[k])) < ALIKE);
  const colors = [...first, ...COLOR_BLIND_SAFE.filter((color) => !isTaken(color))];
  return {
    kind: "roots",
    shadesByDefault: true,
    ofSlot: (slot) => colors[slot] ?? fromHue(slot * GOLDEN_TURN, 0.7),
    ofPosition: (point) => fromHue(turnsAt(point), saturationAt(point)),
  };
}

/** Greys are not shaded by default, since a darkened grey is another root's grey. */
const GREY: RootPalette = {
  kind: "roots",
  shadesByDefault: false,
  ofSlot(slot) {
    if (slot < GREY_STEPS.length) return grey(GREY_STEPS[slot] / (GREY_STEPS.length - 1));
    return grey((slot * GOLDEN_TURN) % 1);
  },
  ofPosition(point) {
    // The level falls and rises again in each turn, and so has no jump.
    const partOfTurn = ((turnsAt(point) % 1) + 1) % 1;
    return grey(Math.abs(2 * partOfTurn - 1));
  },
};

const ROOT_PALETTES = new Map([
  ["default", startingWith([])],
  ["paper", startingWith(PAPER)],
  ["grey", GREY],
]);

/** The map, and where on it to begin: the darkest ends of some cannot be told from the black of no root. */
const COUNT_PALETTES = {
  viridis: { map: "interpolateViridis", start: 0 },
  cividis: { map: "interpolateCividis", start: 0 },
  plasma: { map: "interpolatePlasma", start: 0 },
  magma: { map: "interpolateMagma", start: 0.2 },
  inferno: { map: "interpolateInferno", start: 0.2 },
  turbo: { map: "interpolateTurbo", start: 0.07 },
} as const;

type CountPaletteName = keyof typeof COUNT_PALETTES;

const isCountPaletteName = (name: string): name is CountPaletteName => Object.hasOwn(COUNT_PALETTES, name);

const OTHER_SPELLINGS = new Map([
  ["gray", "grey"],
  ["grayscale", "grey"],
  ["greyscale", "grey"],
  ["papers", "paper"],
]);

const PALETTE_KEY = ["figure", "palette"];

export async function resolvePalette(given: FigureKeys["palette"] = "default"): Promise<Palette> {
  if (typeof given !== "string") {
    const colors = await Promise.all(given.map((text, k) => parseColor(text, [...PALETTE_KEY, k])));
    return startingWith(colors);
  }
  const name = OTHER_SPELLINGS.get(given.toLowerCase()) ?? given.toLowerCase();
  const palette = ROOT_PALETTES.get(name);
  if (palette) return palette;
  if (isCountPaletteName(name)) return loadCountPalette(name);
  const names = [...ROOT_PALETTES.keys(), ...Object.keys(COUNT_PALETTES)];
  const fix = didYouMean(name, names) || `; give a list of colours, or one of ${names.join(", ")}`;
  throw new InputError(`unknown palette "${given}"${fix}`, PALETTE_KEY);
}

/** A colour map is tabulated at the steps from 0 to this. */
const LAST_STEP = 255;

async function loadCountPalette(name: CountPaletteName): Promise<CountPalette> {
  const { map, start } = COUNT_PALETTES[name];
  const maps = await import("d3-scale-chromatic");
  const texts = Array.from({ length: LAST_STEP + 1 }, (_, k) => maps[map](start + ((1 - start) * k) / LAST_STEP));
  const colors = await Promise.all(texts.map((text) => parseColor(text, PALETTE_KEY)));
  return { kind: "counts", colors, at: (share) => colorAtShare(colors, share) };
}

export async function parseColor(text: string, path: KeyPath): Promise<Rgb> {
  const d3 = await import("d3-color");
  const color = d3.color(text)?.rgb().clamp();
  if (color?.opacity === 1) return [color.r, color.g, color.b];
  throw new InputError(
    `"${text}" is not an opaque colour; write a name such as orange, or a code such as "#1f77b4"`,
    path,
  );
}
