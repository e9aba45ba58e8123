import type { Command } from "commander";
import { DEFAULTS } from "../scene/defaults.ts";
import { EQUATION_OPTIONS } from "./equation-options.ts";
import { addFigureOptions } from "./figure-options.ts";
import { addKeyOption } from "./key-options.ts";
import { SCENE_OPTIONS, type SceneOptionKey } from "./scene-options.ts";

/** The scene's options that a command takes. */
export interface OptionSet {
  readonly keys: readonly SceneOptionKey[];
  /** This replaces an option's usual help, where the option means something else here. */
  readonly help: Partial<Record<SceneOptionKey, string>>;
  /** What the figure shows, if the command takes the options for one. */
  readonly figure?: "plane" | "plot";
}

const ALL_KEYS = Object.keys(SCENE_OPTIONS) as SceneOptionKey[];
const EQUATION_KEYS = Object.keys(EQUATION_OPTIONS) as SceneOptionKey[];
/** Of an equation's options, a plane has those that describe a flow. */
const FLOW_KEYS: readonly SceneOptionKey[] = ["equation", "t", "n"];

export const PLANE_OPTIONS: OptionSet = {
  keys: ALL_KEYS.filter((key) => !EQUATION_KEYS.includes(key) || FLOW_KEYS.includes(key)),
  help: {
    equation: 'for the kind flow, twice: such as "D[0.9](x) = y"',
    t: "of a flow (default: 0,40)",
    n: "the steps of a flow (default: 5 to a unit of time)",
  },
  figure: "plane",
};

export const METHOD_OPTIONS: OptionSet = {
  keys: ["method", "steps", "params", "order", "dividedDifference", "derivative", "terminal", "digits"],
  help: { digits: "(default: 2000; 40 for a fractional method)" },
};

export const RUN_OPTIONS: OptionSet = {
  keys: [
    "f",
    "map",
    "start",
    ...METHOD_OPTIONS.keys,
    "nodes",
    "maxIter",
    "tol",
    "stop",
    "rootRadius",
    "escapeRadius",
    "roots",
    "iterations",
    "history",
  ],
  help: {
    start: "a number, or a system's coordinates; repeat for more runs",
    stop: "root, step, residual or either (default: either)",
    digits: "multiprecision (default: float64)",
    nodes: "quadrature nodes of the fractional derivative (default: as many as the digits need)",
    rootRadius: "how near a root a run that stops by its step must be (default: the square root of tol)",
  },
};

export const FDE_OPTIONS: OptionSet = {
  keys: [...EQUATION_KEYS, "params", "nodes", "x", "y", "width"],
  help: {
    nodes: "the density of laplace-hyperbola's convolution (default: as the source needs)",
    width: "of the figure, such as 84mm",
    x: "the plot's horizontal range",
    y: "the plot's vertical range",
  },
  figure: "plot",
};

export function addSceneOptions(command: Command, { keys, help, figure }: OptionSet): Command {
  command.optionsGroup("Scene:");
  for (const key of keys) addKeyOption(command, key, { ...SCENE_OPTIONS[key], help: help[key] ?? usualHelp(key) });
  if (figure) addFigureOptions(command, figure);
  return command;
}

function usualHelp(key: SceneOptionKey): string {
  const { help } = SCENE_OPTIONS[key];
  return key in DEFAULTS ? `${help} (default: ${DEFAULTS[key as keyof typeof DEFAULTS]})` : help;
}
