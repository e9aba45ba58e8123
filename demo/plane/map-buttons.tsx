import type { JSX } from "preact";
import { IconButton } from "../controls/icon.tsx";
import { resetView } from "../state/store.ts";
import { drawsBox, showOrbit, zoomIn, zoomOut } from "./navigation.ts";
import { ORBITS } from "./orbits.ts";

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
      <IconButton name="home" label="Reset the view (0)" onClick={resetView} />
      {ORBITS[0].value.length > 0 && (
        <IconButton name="close" label="Remove the orbit (Esc)" onClick={() => showOrbit(undefined)} />
      )}
    </div>
  );
}
