import type { FigureKeys } from "dynplane";
import type { JSX } from "preact";
import { isIteration, kindOf } from "../kinds.ts";
import { ANALYZED_SETS, markedSets } from "../plane/marks.ts";
import { draft, edit, settled } from "../state/store.ts";
import { figureOf, withFigure } from "../state/workspace.ts";
import { Check, Choice } from "./fields.tsx";

const PALETTES = {
  default: "colour-blind safe",
  paper: "as the papers",
  grey: "grey",
  viridis: "counts: viridis",
  cividis: "counts: cividis",
  plasma: "counts: plasma",
  magma: "counts: magma",
  inferno: "counts: inferno",
  turbo: "counts: turbo",
};

const POINT_SETS = [...ANALYZED_SETS, "roots"] as const;

const editFigure = (keys: FigureKeys): Promise<void> => edit((workspace) => withFigure(workspace, keys));

export function ColorSettings(): JSX.Element {
  const { palette = "default", failures = false, shading = palette !== "grey" } = figureOf(draft.value.scene);
  const paletteName = typeof palette === "string" ? palette : "the scene's own";
  const marked = markedSets(draft.value.scene);
  const inspection = settled.value?.panes[0].inspection;
  const isDynamicalPlane = !inspection?.vary;

  /** Turns some sets on or off, and leaves the others as they are. */
  function mark(sets: readonly string[], isOn: boolean): Promise<void> {
    const markers = POINT_SETS.filter((name) => (sets.includes(name) ? isOn : marked.includes(name)));
    return editFigure({ markers: markers.length > 1 ? markers : markers[0] });
  }
  return (
    <>
      <Choice
        label="Palette"
        value={paletteName}
        options={PALETTES}
        onChange={(name) => editFigure({ palette: name })}
      />
      <Check label="Darker with more iterations" value={shading} onChange={(isOn) => editFigure({ shading: isOn })} />
      <Check
        label="Tell the failures apart"
        value={failures}
        onChange={(isOn) => editFigure({ failures: isOn ? true : undefined })}
      />
      {isDynamicalPlane && (
        <Check
          label={`Mark the ${kindOf(inspection).rootsName}`}
          value={marked.includes("roots")}
          onChange={(isOn) => mark(["roots"], isOn)}
        />
      )}
      {isDynamicalPlane && isIteration(inspection) && (
        <Check
          label="Mark fixed points, critical points and attractors"
          value={marked.includes("fixed")}
          onChange={(isOn) => mark(ANALYZED_SETS, isOn)}
        />
      )}
    </>
  );
}
