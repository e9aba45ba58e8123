// What all the kinds of an iterative method have in common.

import { analysisFor } from "../../analysis/analyze-scene.ts";
import { type PlanarMethod, readPlanarMethod } from "../../analysis/planar-method.ts";
import { type Group, RootRegistry } from "../../analysis/roots/root-registry.ts";
import { openSlots, type Slots, slotsFor } from "../../kernel/compile/slots.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { polynomialDegree } from "../../language/polynomial.ts";
import type { PlaneScene } from "../../scene/checked.ts";
import { kindOf } from "../../scene/kinds.ts";
import { parametersIn } from "../../scene/parameters.ts";
import type { Dynamics, PrepareOptions } from "../kinds/kind.ts";
import { SHORT_TABLE } from "../pixels/tracer.ts";
import { checkPrecision } from "../precision/precisions.ts";
import { describeMethod } from "./describe.ts";
import { probeMethod } from "./probe.ts";

/** A method, with what a kernel has to do at each of its starts. */
export interface KernelMethod extends PlanarMethod {
  readonly task: Task;
}

export interface MethodOptions extends PrepareOptions {
  /** Whether the picture shows which root an orbit reaches, and not only that it reaches one. */
  readonly tellsRootsApart?: boolean;
}

export function readMethod(checked: PlaneScene, options: MethodOptions): KernelMethod {
  const method = readPlanarMethod(checked);
  checkPrecision(method.scene, method.iteration);
  return { ...method, task: taskOf(method, options) };
}

function taskOf(method: PlanarMethod, { tellsRootsApart, forSliders }: MethodOptions): Task {
  const { scene, iteration, parameters, varied, listedRoots, roots, rootsMove } = method;
  // A list is no use if the roots move, and not worth completing if the picture does not tell them apart.
  const takesAnyRoot = scene.roots === "auto" && (rootsMove || (!tellsRootsApart && !roots.isComplete));
  const hasAllRoots = roots.isComplete && !takesAnyRoot;
  return {
    iteration,
    parameters,
    complexParameters: complexParametersOf(method, forSliders),
    varied,
    rule: { ...method.rule, goal: takesAnyRoot ? "anyRoot" : undefined },
    listedRoots,
    slots: hasAllRoots ? slotsForAll(method, forSliders) : openSlots(SHORT_TABLE),
    withEnds: !roots.isComplete && !takesAnyRoot,
  };
}

function complexParametersOf({ scene, iteration, parameters, varied }: PlanarMethod, forSliders = false): string[] {
  const isComplex = (name: string, imaginaryPart: number): boolean => {
    if (name === varied) return kindOf(scene).varies === "xy";
    // On a slider, one that is given as a pair stays complex where it crosses the real axis.
    return imaginaryPart !== 0 || (forSliders && !iteration.isSystem && Array.isArray(scene.params?.[name]));
  };
  return [...parameters].filter(([name, { im }]) => isComplex(name, im)).map(([name]) => name);
}

/** Where a slider moves the roots, the kernel may assume nothing of their symmetry or their number. */
function slotsForAll({ scene, iteration, roots }: PlanarMethod, forSliders = false): Slots {
  const mayMove = forSliders && scene.roots === "auto" && parametersIn(iteration.equations).size > 0;
  if (!mayMove) return slotsFor(roots.points);
  const degree = iteration.isSystem ? undefined : polynomialDegree(iteration.equations[0]);
  return openSlots(Math.max(roots.points.length, degree ?? SHORT_TABLE));
}

/** Labels that stand for these groups, in place of the single roots. */
export function groupLabels({ iteration }: PlanarMethod, groups: readonly Group[]): RootRegistry {
  const labels = new RootRegistry(iteration, []);
  for (const group of groups) labels.addGroup(group);
  return labels;
}

type Shared = "scene" | "parameters" | "varied" | "rule" | "roots" | "warnings" | "describe" | "probe" | "analysis";

/** The part of `Dynamics` that is the same for every kind of an iterative method. */
export function methodDynamics(method: KernelMethod): Pick<Dynamics, Shared> {
  const { scene, parameters, varied, roots, warnings, task } = method;
  return {
    scene,
    parameters,
    varied,
    rule: task.rule,
    roots,
    warnings,
    describe: () => describeMethod(method),
    probe: (sampling) => probeMethod(task, sampling),
    analysis: (view, signal) => analysisFor(method, view, signal),
  };
}
