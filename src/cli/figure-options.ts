import { type Command, Option } from "commander";
import { InputError } from "../language/input-error.ts";
import { isRecord } from "../scene/check.ts";
import { POINT_SETS } from "../scene/scene.ts";
import { addKeyOption, type Flags, type KeyOption, longFlag, readOptions, repeated, textsOf } from "./key-options.ts";
import { commaList, last, numberOrText, numeric, parts, points } from "./option-values.ts";

const OPTIONS: Record<string, KeyOption> = {
  figureWidth: { value: "length", help: "in mm, cm, in or pt; --width with a unit is the same (default: 84mm)" },
  dpi: { value: "n", help: "the resolution (default: 600)", read: numeric },
  title: { value: "text", help: "with TeX between dollar signs" },
  labels: { value: "x,y", help: "of the axes", read: (texts) => commaList(last(texts)) },
  palette: {
    value: "name",
    help: "default, paper, grey, a list of colours, or for counts viridis, cividis, plasma, magma, inferno, turbo",
    read: (texts) => (/[,#]/.test(last(texts)) ? commaList(last(texts)) : last(texts)),
  },
  markers: {
    value: "names|x,y;x,y",
    help: `points to mark; the names are ${POINT_SETS.join(", ")}`,
    read: (texts) => points(texts, POINT_SETS),
  },
  orbits: {
    value: "critical|x,y;x,y",
    help: "starts whose orbits are drawn",
    read: (texts) => points(texts, ["critical"]),
  },
  dotSize: { value: "pt", help: "of an iterate in a bifurcation diagram or an attractor", read: numeric },
  supersample: { value: "n", help: "average n x n samples in each pixel", read: numeric },
  iterationRange: {
    value: "low,high",
    help: "the counts at which colours and shading begin and end, or auto",
    read: (texts) => (last(texts) === "auto" ? "auto" : parts(last(texts)).map(numberOrText)),
  },
  aspect: {
    value: "number",
    help: "the plane's height over its width (default: equal scales, up to 5 to 1)",
    read: numeric,
  },
  fontSize: {
    value: "pt",
    help: "of all text (default: 8)",
    read: (texts) => numberOrText(last(texts).replace(/pt$/, "")),
  },
  columns: { value: "n", help: "panels in a row", read: numeric },
};

const SWITCHES = {
  axes: "ticks and labels",
  legend: "the roots and their shares, or the curves of a plot",
  shading: "darker for more iterations",
  failures: "a colour for each way of reaching no attractor",
};

export function figureFlagOf(key: string): string {
  const name = key === "width" ? "figureWidth" : key;
  return name in OPTIONS || name in SWITCHES ? longFlag(name) : "--figure";
}

/** A plot accepts these, but its help leaves them out. */
const ONLY_FOR_PLANES = [
  "--markers",
  "--orbits",
  "--dot-size",
  "--supersample",
  "--iteration-range",
  "--shading",
  "--failures",
];

const HEADINGS = {
  plane:
    "Figure (a width, axes, a title or a legend gives a page; the colour and marker options alone leave the plane bare):",
  plot: "Figure:",
};

export function addFigureOptions(command: Command, subject: "plane" | "plot"): void {
  command.optionsGroup(HEADINGS[subject]);
  command.addOption(
    new Option("--figure <keys>", 'in YAML, such as "{ width: 84mm }", or as width=84mm, or true').argParser(repeated),
  );
  for (const [key, option] of Object.entries(OPTIONS)) addKeyOption(command, key, option);
  for (const [key, help] of Object.entries(SWITCHES)) {
    command.option(`--${key}`, `${help}; --no-${key} for none`).addOption(new Option(`--no-${key}`).hideHelp());
  }
  if (subject === "plot") {
    for (const option of command.options) if (ONLY_FOR_PLANES.includes(option.long ?? "")) option.hideHelp();
  }
}

/** The value of `figure` that the options give, not checked yet. An option of its own wins over `--figure`. */
export async function figureOfOptions(flags: Flags): Promise<unknown> {
  const named = keysOfNamedOptions(flags);
  const typed = await Promise.all(textsOf(flags, "figure").map(parseKeys));
  if (typed.length === 0 && Object.keys(named).length === 0) return undefined;
  // A value of the wrong type is passed on, so that the scene's check refuses it.
  const wrong = typed.find((keys) => !isRecord(keys) && keys !== true);
  return wrong ?? Object.assign({}, ...typed, named);
}

function keysOfNamedOptions(flags: Flags): Record<string, unknown> {
  const { figureWidth, ...keys } = readOptions(OPTIONS, flags);
  if (figureWidth !== undefined) keys.width = figureWidth;
  for (const key of Object.keys(SWITCHES)) if (flags[key] !== undefined) keys[key] = flags[key];
  return keys;
}

/** Reads YAML, whose outer braces may be left out, or assignments such as `width=84mm,dpi=300`. */
async function parseKeys(text: string): Promise<unknown> {
  const { parse } = await import("yaml");
  const isAssignments = /^\s*\w+=/.test(text);
  const withColons = isAssignments ? text.replace(/(^|,)\s*(\w+)=/g, "$1 $2: ") : text;
  const lacksBraces = /^\s*\w+:/.test(withColons);
  try {
    return parse(lacksBraces ? `{${withColons}}` : withColons, { logLevel: "error" }) ?? text;
  } catch {
    throw new InputError(`expected keys such as "{ width: 84mm, legend: true }", but got "${text}"`, ["figure"]);
  }
}
