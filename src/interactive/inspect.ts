import { pointsAt } from "../analysis/family/points.ts";
import { axisLabels } from "../figure/planes/looks.ts";
import { resolvePageStyle, resolveStyle } from "../figure/style.ts";
import { type Expr, nodesOf } from "../language/expression.ts";
import { isFractional, ruleNodes } from "../language/iteration.ts";
import { findMethod } from "../language/methods/catalogue.ts";
import { texOf, texOfName } from "../language/tex.ts";
import type { Point } from "../numbers/point.ts";
import { viewOf } from "../plane/fit.ts";
import { loadSubject } from "../plane/load-subject.ts";
import { studyOf } from "../plane/study.ts";
import { centralRoots, checkOnePlane } from "../plane/subject.ts";
import { withDefaults } from "../scene/defaults.ts";
import { kindOf } from "../scene/kinds.ts";
import { parametersIn } from "../scene/parameters.ts";
import type { KindName, Scene } from "../scene/scene.ts";
import { mapView, type Range, type Size, sizeOf, type View } from "../scene/view.ts";

export interface Parameter {
  readonly name: string;
  readonly tex: string;
  /** The real and the imaginary part. */
  readonly value: Point;
  /** As opposed to in the method alone. */
  readonly isInProblem: boolean;
  /** If it has to lie above the first and at most at the second, as the order of a fractional derivative does. */
  readonly range?: Range;
}

/** What a scene means, short of computing its plane. */
export interface Inspection {
  /** With every digit. */
  readonly view: View<string>;
  readonly kind: KindName;
  /** Height over width in print, for a kind whose axes measure different things. Otherwise pixels should be square. */
  readonly aspect?: number;
  /** The parameter on an axis. */
  readonly vary?: { readonly name: string; readonly axes: "x" | "y" | "xy" };
  /** Where the orbits of a parameter picture start, at the value that the parameter has in `params`. */
  readonly starts: readonly Point[];
  readonly size: Size;
  readonly maxIter: number;
  readonly isSystem: boolean;
  /** The roots that a default view shows. */
  readonly roots: readonly Point[];
  /** The catalogue's name of the method, if it is from there. */
  readonly method?: string;
  /** Those that are in use. */
  readonly params: readonly Parameter[];
  /** The equations and the method's steps as they were understood, one line each. */
  readonly tex: { readonly problem: readonly string[]; readonly steps: readonly string[] };
}

/** Rejects with an `InputError`, as `render` would. */
export async function inspect(scene: Scene): Promise<Inspection> {
  const full = withDefaults(checkOnePlane(scene));
  const study = await studyOf(await loadSubject(scene));
  const { task, typed, family, flow } = study;
  const { iteration, parameters, varied } = task;
  await resolveStyle(scene, resolvePageStyle(scene).isLaidOut, axisLabels(scene, varied, flow?.unknowns));
  const { varies, aspect, shows } = kindOf(scene);
  const value = parameters.get(varied ?? "");
  const { isSystem, rule } = iteration;
  const unknowns = typed.map((_, index) => texOfName(typedName(typed, index) ?? (isSystem ? `x${index + 1}` : "z")));
  const lineOf = (formula: Expr, k: number): string =>
    "map" in rule ? `${unknowns[k]} \\mapsto ${texOf(formula, unknowns)}` : `${texOf(formula, unknowns)} = 0`;
  const used = flow ? new Set(parameters.keys()) : parametersIn([...typed, ...ruleNodes(rule)]);
  const isOrder = (name: string, value: number): boolean =>
    flow ? flow.orders.includes(value) && !parametersIn(typed).has(name) : name === "alpha" && isFractional(iteration);
  return {
    view: mapView(await viewOf(study), String),
    kind: full.kind as KindName,
    aspect,
    vary: varied && varies ? { name: varied, axes: varies } : undefined,
    starts:
      family && value && shows !== "multipliers"
        ? pointsAt(family.points, [value.re, varies === "xy" ? value.im : 0])
        : [],
    size: sizeOf(full),
    maxIter: study.scene.maxIter,
    isSystem,
    roots: centralRoots(study.roots),
    method: flow || "map" in rule || scene.steps !== undefined ? undefined : findMethod(full.method).name,
    params: [...parameters]
      .filter(([name]) => used.has(name))
      .map(([name, { re, im }]) => ({
        ...{
          name,
          tex: texOfName(name),
          value: [re + 0, im + 0],
          isInProblem: !!flow || parametersIn(typed).has(name),
        },
        range: isOrder(name, re) ? [0, 1] : undefined,
      })),
    tex: {
      problem: flow?.tex ?? typed.map(lineOf),
      steps:
        flow || "map" in rule ? [] : rule.scheme.map(({ name, value }) => `${texOfName(name)} = ${texOf(value, [])}`),
    },
  };
}

function typedName(formulas: readonly Expr[], index: number): string | undefined {
  return nodesOf(formulas)
    .flatMap(({ place, ...node }) =>
      place && node.kind === "unknown" && node.index === index ? [place.source.text.slice(place.start, place.end)] : [],
    )
    .find((text) => /^[a-z]\d*$/i.test(text));
}
