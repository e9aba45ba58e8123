import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { openDialog } from "../state/dialogs.ts";
import { figurePanels, openPanels } from "../state/opening.ts";
import { announce } from "../state/store.ts";
import { Icon } from "./icon.tsx";

/** The gallery and its scenes load when it is first opened. */
const gallery = signal<typeof import("../gallery/gallery.tsx") | undefined>(undefined);

async function openGallery(): Promise<void> {
  try {
    gallery.value = await import("../gallery/gallery.tsx");
    openDialog.value = "gallery";
  } catch {
    announce("The gallery did not load. Check the connection, and reload the page.");
  }
}

const panelLetter = (index: number): string => String.fromCharCode("a".charCodeAt(0) + index);

/** The gallery's button, and the panels of whichever figure is open. */
export function Examples(): JSX.Element {
  const panels = figurePanels.value;
  const Gallery = gallery.value?.Gallery;
  return (
    <div class="examples">
      <button type="button" aria-label="Gallery" onClick={openGallery}>
        <Icon name="gallery" />
        <span>Gallery</span>
      </button>
      {panels && (
        <select
          aria-label="Panel"
          value={panels.chosen}
          onChange={({ currentTarget }) => openPanels(panels.scenes, Number(currentTarget.value))}
        >
          {panels.scenes.map((_, k) => (
            <option value={k}>({panelLetter(k)})</option>
          ))}
        </select>
      )}
      {Gallery && openDialog.value === "gallery" && <Gallery />}
    </div>
  );
}
