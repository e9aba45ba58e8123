import type { Scene } from "dynplane";
import type { JSX } from "preact";
import { draft, editScene, mistake } from "../state/store.ts";
import { TextRow } from "./fields.tsx";

interface Props {
  readonly name: keyof Scene;
  readonly label: string;
  /** Words for the default. */
  readonly fallback: string;
  /** Whether semicolons make a list. */
  readonly isList?: boolean;
}

/** A field for one key of the scene. An empty one gives the default back. */
export function KeyField({ name, label, fallback, isList }: Props): JSX.Element {
  function read(typed: number | string): unknown {
    if (typed === "") return undefined;
    if (isList && typeof typed === "string" && typed.includes(";")) return typed.split(/\s*;\s*/);
    return typed;
  }
  const entries = [draft.value.scene[name] ?? ""].flat();
  return (
    <TextRow
      label={label}
      value={entries.join("; ")}
      placeholder={fallback}
      isInvalid={mistake.value?.path[0] === name}
      onChange={(typed) => editScene({ [name]: read(typed) })}
    />
  );
}
