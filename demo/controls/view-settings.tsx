import type { JSX } from "preact";
import { kindOf } from "../kinds.ts";
import { type Frame, rangesOf } from "../plane/frame.ts";
import { draft, editScene, settled } from "../state/store.ts";
import { NO_VIEW } from "../state/workspace.ts";
import { TextRow } from "./fields.tsx";

/** A number, or text with more digits or a formula. */
type Quantity = number | string;

export function ViewSettings(): JSX.Element | null {
  const frame = settled.value?.frame;
  if (!frame) return null;
  return frame.fills ? <RangeFields frame={frame} /> : <CenterFields frame={frame} />;
}

function CenterFields({ frame }: { frame: Frame }): JSX.Element {
  const { scene } = draft.value;
  const x = scene.center?.[0] ?? frame.x.toJSON();
  const y = scene.center?.[1] ?? frame.y.toJSON();
  const width = scene.width ?? frame.width.toJSON();
  return (
    <>
      <TextRow label="Centre x" value={String(x)} onChange={(typed) => setCenter(typed, y, width)} />
      <TextRow label="Centre y" value={String(y)} onChange={(typed) => setCenter(x, typed, width)} />
      <TextRow label="Width" value={String(width)} onChange={(typed) => setCenter(x, y, typed)} />
      <p class="hint">
        Any number of digits, or a formula such as -2^(-1/3). A wide window shows more than this width.
      </p>
    </>
  );
}

function setCenter(x: Quantity, y: Quantity, width: Quantity): void {
  void editScene({ ...NO_VIEW, center: [x, y], width });
}

function RangeFields({ frame }: { frame: Frame }): JSX.Element {
  const { scene } = draft.value;
  const fitted = rangesOf(frame);
  const [left, right] = scene.x ?? fitted.x;
  const [bottom, top] = scene.y ?? fitted.y;
  const setX = (x: [Quantity, Quantity]): Promise<void> => editScene({ ...NO_VIEW, x, y: [bottom, top] });
  const setY = (y: [Quantity, Quantity]): Promise<void> => editScene({ ...NO_VIEW, x: [left, right], y });
  return (
    <>
      <TextRow label="Left" value={String(left)} onChange={(typed) => setX([typed, right])} />
      <TextRow label="Right" value={String(right)} onChange={(typed) => setX([left, typed])} />
      {!kindOf(scene).hasOneAxis && (
        <>
          <TextRow label="Bottom" value={String(bottom)} onChange={(typed) => setY([typed, top])} />
          <TextRow label="Top" value={String(top)} onChange={(typed) => setY([bottom, typed])} />
        </>
      )}
    </>
  );
}
