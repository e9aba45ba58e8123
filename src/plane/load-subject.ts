import type { Scene } from "../scene/scene.ts";
import { type Subject, subjectOf } from "./subject.ts";

/** Of any kind. What only a flow needs is loaded when there is one. */
export const loadSubject = async (checked: Scene): Promise<Subject> =>
  checked.kind === "flow" ? (await import("./flow/subject.ts")).flowSubject(checked) : subjectOf(checked);
