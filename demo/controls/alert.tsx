import type { JSX } from "preact";
import { paramsWithout } from "../params.ts";
import { announcement, draft, editScene, type Mistake, mistake, settled } from "../state/store.ts";
import { FamilyOffer } from "./family-offer.tsx";
import { faultText } from "./fault-text.ts";
import { IconButton } from "./icon.tsx";

/** Mistakes in these keys are shown at their fields. */
const FORMULA_KEYS = ["f", "map", "equation", "steps"];

/** What the controls call the keys of a scene. */
const LABELS = new Map([
  ["f", "Problem"],
  ["map", "Problem"],
  ["equation", "Problem"],
  ["steps", "Steps"],
  ["method", "Method"],
  ["params", "Parameter"],
  ["tol", "Tolerance"],
  ["maxIter", "Iteration limit"],
  ["rootRadius", "Root radius"],
  ["escapeRadius", "Escape radius"],
  ["digits", "Digits"],
  ["center", "Centre"],
  ["width", "Width"],
  ["terminal", "Lower terminal"],
  ["nodes", "Quadrature nodes"],
  ["kind", "Picture"],
  ["vary", "Vary"],
  ["critical", "Critical points"],
  ["branch", "Only number"],
  ["start", "Start"],
  ["t", "Time"],
  ["n", "Steps"],
]);

/** Says, over the picture, what went wrong with a file, or why the picture does not follow the controls. */
export function Alert({ showsControls }: { showsControls: boolean }): JSX.Element | null {
  const fault = mistake.value;
  if (announcement.value) {
    return (
      <div class="alert notice card failure" role="alert">
        <pre>{announcement.value}</pre>
        <IconButton name="close" label="Dismiss" onClick={() => (announcement.value = undefined)} />
      </div>
    );
  }
  if (!fault) return null;
  if (fault.code === "no-parameter") return <FamilyOffer />;
  const [key] = fault.path.map(String);
  const isInFormula = FORMULA_KEYS.includes(key);
  const isShownAtField = isInFormula && showsControls;
  const isRemovable = !isInFormula && fault.pane === 0 && Object.hasOwn(draft.value.scene, key);
  return (
    <div class="alert notice card failure" role={isInFormula ? undefined : "alert"}>
      <p>
        {!isShownAtField && `${labelOf(fault)}: ${faultText(fault)} `}
        {settled.value && "The picture is the last one without a mistake. "}
        {isRemovable && (
          <button type="button" class="link" onClick={() => removeSetting(fault)}>
            Remove this setting
          </button>
        )}
      </p>
    </div>
  );
}

function labelOf({ path, pane }: Mistake): string {
  const [key, parameter] = path.map(String);
  let label = LABELS.get(key) ?? key ?? "Scene";
  if (key === "params") label += ` ${parameter}`;
  if (pane === 1) label += " (second)";
  return label;
}

function removeSetting({ path }: Mistake): Promise<void> {
  const [key, parameter] = path.map(String);
  if (key === "params" && parameter) return editScene({ params: paramsWithout(draft.value.scene.params, [parameter]) });
  return editScene({ [key]: undefined });
}
