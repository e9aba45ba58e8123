import { RootRegistry } from "../../analysis/roots/root-registry.ts";
import { realParameters } from "../../fde/problem/equations.ts";
import { openSlots } from "../../kernel/compile/slots.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { percent, rootsOnly, shareEqual } from "../../kernel/tiles/sample.ts";
import { number } from "../../language/expression.ts";
import { InputError } from "../../language/input-error.ts";
import type { Iteration } from "../../language/iteration.ts";
import { findMethod, schemeOf } from "../../language/methods/catalogue.ts";
import { texOf, texOfName } from "../../language/tex.ts";
import { complex } from "../../numbers/complex.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { withDefaults } from "../../scene/defaults.ts";
import { idleKeyWarnings } from "../../scene/kinds.ts";
import { givenParameters } from "../../scene/parameters.ts";
import { pointOf, realOf } from "../../scene/quantities.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Flow, radiusOf, type Subject } from "../subject.ts";
import { Tracer } from "../tracer.ts";
import { checkChoice, flowEngines } from "./engines.ts";
import { attracts, equilibriaOf } from "./equilibria.ts";
import { FlowReference } from "./reference.ts";
import { type FlowSystem, readSystem } from "./system.ts";

/** Of the way to the nearest other equilibrium. It is wide, since a fractional flow nears its end only as a power of t. */
const RADIUS_SHARE = 0.3;
const ESCAPE_RADIUS = 1e6;
const LEAST_REACH = 32;
/** The shares of pixels that get a warning. */
const DOUBTFUL = { changed: 0.05, undecided: 0.05, failed: 0.005 };

const METHOD_KEYS = ["f", "map", "method", "steps", "maxIter", "stop", "digits"] as const;

export function flowSubject(checked: Scene): Subject {
  const system = readSystem(checked);
  const stray = METHOD_KEYS.find((key) => checked[key] !== undefined);
  if (stray) throw new InputError(`a flow has its equation, t and n instead; remove ${stray}`, [stray]);
  const scene = { ...withDefaults(checked), maxIter: system.steps };
  checkChoice(scene);
  // The equilibria are the roots of the slopes, which Newton's method finds.
  const iteration: Iteration = {
    ...{ isSystem: true, equations: system.slopes, rule: { scheme: schemeOf(findMethod("newton")) } },
    ...{
      parameters: givenParameters(scene.params),
      dividedDifference: "symmetric",
      derivative: "caputo",
      terminal: number(0),
      nodes: 1,
    },
  };
  const listed = scene.roots === "auto" ? undefined : scene.roots.map((root, k) => pointOf(root, ["roots", k]));
  const equilibria = listed ?? equilibriaOf(iteration, reachOf(scene));
  const attractors = listed ?? equilibria.filter((point) => attracts(iteration, system.orders, point));
  const registry = new RootRegistry(iteration, attractors);

  const size = Math.max(1, ...attractors.map(norm));
  const gaps = attractors.flatMap((point) =>
    equilibria.filter((other) => other !== point).map((other) => distance(point, other)),
  );
  const key = (["rootRadius", "tol"] as const).find((one) => checked[one] !== undefined);
  const radius = key
    ? radiusOf(checked[key] ?? 0, key)
    : RADIUS_SHARE * gaps.reduce((least, gap) => Math.min(least, gap), gaps.length > 0 ? Infinity : size);
  const { escapeRadius = ESCAPE_RADIUS * size } = scene;
  const task: Task = {
    ...{ iteration, complexParameters: [], listedRoots: [], withEnds: false, slots: openSlots(attractors.length) },
    parameters: new Map([...realParameters(scene)].map(([name, value]) => [name, complex(value)])),
    rule: {
      stop: "root",
      maxIter: system.steps,
      tol: radius,
      rootRadius: radius,
      escapeRadius,
      farRadius: escapeRadius,
    },
  };
  const warnings = [...system.warnings, ...idleKeyWarnings(checked)];
  return { scene, task, registry, typed: system.slopes, warnings, flow: flowOf(system, task, registry) };
}

/** A power of two, so that a small move of the view finds the same equilibria. */
function reachOf({ x = [0, 0], y = [0, 0], center = [0, 0], width = 0 }: Scene): number {
  const sizes = Object.entries({ x, y, center }).flatMap(([key, pair]) => pointOf(pair, [key]).map(Math.abs));
  return Math.max(
    LEAST_REACH,
    2 ** Math.ceil(Math.log2(4 * (Math.max(...sizes) + Math.abs(realOf(width, ["width"]))))),
  );
}

function flowOf(system: FlowSystem, task: Task, registry: RootRegistry): Flow {
  const names = system.unknowns.map(texOfName);
  return {
    unknowns: system.unknowns,
    orders: system.orders,
    tex: system.slopes.map((slope, k) => `D^{${system.orders[k]}} ${names[k]} = ${texOf(slope, names)}`),
    engines: (backends, choice) => flowEngines(backends, system, task, choice),
    follow: (start: Point) => new FlowReference(system, task).follow(start, registry.points).points(),
    async doubts(backends, starts, outcomes, signal) {
      if (registry.points.length === 0)
        return [
          "no equilibrium attracts at these orders, so no pixel is decided; lower the orders, or list the points in roots",
        ];
      const labelsIn = async (steps: number): Promise<Int32Array> => {
        const { inline } = await flowEngines(backends, { ...system, steps }, task, {
          backend: "wasm",
          precision: "f64",
        });
        return rootsOnly(
          (await new Tracer(registry, { ...task.rule, maxIter: steps }, signal).trace(inline, starts)).label,
        );
      };
      const changed = 1 - shareEqual(await labelsIn(system.steps), await labelsIn(2 * system.steps));
      return [
        changed > DOUBTFUL.changed && `${percent(changed)} of sampled pixels change with twice as many steps; raise n`,
        outcomes.limit > DOUBTFUL.undecided &&
          `${percent(outcomes.limit)} of pixels are near no attracting equilibrium at the end, and are black; lengthen t, unless they reach a cycle`,
        outcomes.singular > DOUBTFUL.failed &&
          `Newton's method fails in a step of ${percent(outcomes.singular)} of pixels, which are black; raise n, unless the flow blows up there`,
      ].filter((doubt): doubt is string => !!doubt);
    },
  };
}
