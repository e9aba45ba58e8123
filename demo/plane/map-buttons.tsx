import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { IconButton } from "../controls/icon.tsx";
import { settled } from "../state/store.ts";
import { figureOf } from "../state/workspace.ts";
import { zoomIn, zoomOut } from "./glide.ts";
import { drawsBox, pick, reset } from "./navigation.ts";

const hasOrbit = computed(() => settled.value?.panes.some(({ scene }) => figureOf(scene).orbits?.length));

export function MapButtons(): JSX.Element {
  return (
    <div class="map-buttons card">
      <IconButton name="plus" label="Zoom in (+)" onClick={zoomIn} />
      <IconButton name="minus" label="Zoom out (−)" onClick={zoomOut} />
      <IconButton
        name="box"
        label="Zoom to a box (Shift and drag)"
        pressed={drawsBox.value}
        onClick={() => (drawsBox.value = !drawsBox.value)}
      />
      <IconButton name="home" label="Reset the view (0)" onClick={reset} />
      {hasOrbit.value && <IconButton name="close" label="Remove the orbit (Esc)" onClick={() => pick(undefined)} />}
    </div>
  );
}
