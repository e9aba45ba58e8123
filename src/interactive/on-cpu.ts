import { DeviceError } from "../kernel/backends/engine.ts";
import { takeoverWarning } from "../kernel/backends/fallback.ts";
import type { PlanePlan } from "../plane/plan.ts";

/** The plan for a second try after a GPU has failed. There is none if the scene has named that GPU. */
export function onCpu<Plan extends PlanePlan>(plan: Plan, error: unknown): Plan {
  if (!(error instanceof DeviceError) || plan.scene.backend !== "auto") throw error;
  const warnings = [...plan.warnings, takeoverWarning(error)];
  return { ...plan, warnings, scene: { ...plan.scene, backend: "wasm" } };
}
