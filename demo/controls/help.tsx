import type { JSX } from "preact";
import { Dialog } from "./dialog.tsx";

/** What to do, how, and with which keys. */
const HOW_TO: readonly [string, string, ...string[]][] = [
  ["Zoom", "Scroll, pinch or double-click. Shift and drag for a box", "+", "−"],
  ["Move", "Drag, or throw the picture", "←", "↑", "↓", "→"],
  ["Go back", "The house resets the view, and the back button undoes a step", "0"],
  ["Draw an orbit", "Click its start. Escape removes it", "Enter"],
  ["Fly to an attractor", "Click its row in the legend"],
  ["Set a value finely", "Type the slider's ends, or drag it with Shift or farther from the track"],
  ["Share a view", "Copy the address, which holds all of it"],
];

export function HelpDialog(): JSX.Element {
  return (
    <Dialog title="Help" class="help">
      <p>
        Each pixel is a start for the method. Its colour is the root that it reaches, darker the longer that takes, and
        black if it reaches none. Type any problem or steps, and choose another kind of picture under Picture.
      </p>
      <dl>
        {HOW_TO.map(([aim, way, ...keys]) => (
          <>
            <dt>{aim}</dt>
            <dd>
              {way}.{" "}
              {keys.map((key) => (
                <kbd>{key}</kbd>
              ))}
            </dd>
          </>
        ))}
      </dl>
      <p>
        Where a parameter is on an axis, point at a value to see its dynamical plane beside it, and click to keep it.
      </p>
    </Dialog>
  );
}
