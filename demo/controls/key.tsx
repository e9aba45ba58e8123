import type { Scene } from "dynplane";
import type { JSX } from "preact";
import { draft, edit, mistake } from "../state/store.ts";
import { withScene } from "../state/workspace.ts";
import { Row, TextField } from "./fields.tsx";

export const set = (keys: Scene): Promise<void> => edit((workspace) => withScene(workspace, keys));

interface KeyProps {
  readonly name: keyof Scene;
  readonly label: string;
  readonly fallback: string;
  /** Whether semicolons make a list. */
  readonly isList?: boolean;
}

/** A field for one key of the scene. An empty one gives the default back. */
export function Key({ name, label, fallback, isList }: KeyProps): JSX.Element {
  const read = (value: number | string): unknown =>
    isList && String(value).includes(";") ? String(value).split(/\s*;\s*/) : value;
  return (
    <Row label={label}>
      <TextField
        label={label}
        value={[draft.value.scene[name] ?? ""].flat().join("; ")}
        placeholder={fallback}
        isInvalid={mistake.value?.path[0] === name}
        onChange={(value) => set({ [name]: value === "" ? undefined : read(value) })}
      />
    </Row>
  );
}
