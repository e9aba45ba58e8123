// contents.json lists the examples. A scene is named by its folder and file, in tour/ here or in the package's examples/.

import type { JSX } from "preact";
import { Dialog } from "../controls/dialog.tsx";
import { openContents } from "../state/opening.ts";
import CONTENTS from "./contents.json";

interface Example {
  readonly scene: string;
  readonly title: string;
  readonly caption: string;
  /** The index of the panel that the thumbnail shows and that opens, if it is not the first. */
  readonly panel?: number;
}

const SCENES = import.meta.glob<string>(["./tour/*.yaml", "../../examples/*/{fig*,*-basins}.yaml"], {
  query: "?raw",
  import: "default",
  eager: true,
});
const THUMBNAILS = import.meta.glob<string>("./thumbnails/*.webp", { query: "?url", import: "default", eager: true });

function open({ scene, title, panel }: Example, button: HTMLElement): void {
  const text = SCENES[`./${scene}.yaml`] ?? SCENES[`../../examples/${scene}.yaml`];
  // Closing the dialog itself gives the focus back to the button that opened it.
  button.closest("dialog")?.close();
  void openContents(text, title, panel);
}

export function Gallery(): JSX.Element {
  return (
    <Dialog title="Gallery" class="gallery">
      {CONTENTS.map(({ heading, examples }) => (
        <section>
          <h3>{heading}</h3>
          <ul>
            {examples.map((example) => (
              <li>
                <button type="button" onClick={({ currentTarget }) => open(example, currentTarget)}>
                  <img loading="lazy" alt="" src={THUMBNAILS[`./thumbnails/${example.scene.replace("/", "-")}.webp`]} />
                  <strong>{example.title}</strong> <span class="hint">{example.caption}</span>
                </button>
              </li>
            ))}
          </ul>
        </section>
      ))}
    </Dialog>
  );
}
