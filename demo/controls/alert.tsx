import type { JSX } from "preact";
import { announcement, draft, edit, mistake, settled } from "../state/store.ts";
import { withMethod, withScene } from "../state/workspace.ts";
import { IconButton } from "./icon.tsx";

/** Mistakes in these keys are shown at their fields. */
const TYPED_KEYS: unknown[] = ["f", "map", "equation", "steps"];

const LABELS = new Map(
  Object.entries({
    ...{ f: "Problem", map: "Problem", steps: "Steps", method: "Method", params: "Parameter", tol: "Tolerance" },
    ...{ maxIter: "Iteration limit", rootRadius: "Root radius", escapeRadius: "Escape radius", digits: "Digits" },
    ...{ center: "Centre", width: "Width", terminal: "Lower terminal", nodes: "Quadrature nodes" },
    ...{ kind: "Picture", vary: "Vary", critical: "Critical points", branch: "Only number", start: "Start" },
    ...{ equation: "Problem", t: "Time", n: "Steps" },
  }),
);

/** The library's advice is for files and options. */
export const forThePage = (reason: string): string =>
  reason
    .replace(/give a real system as a list \(repeat -f\)/, "give a real system a second line")
    .replace(/; if it is a parameter, give its value in params|, or give its value in params/, "")
    .replace(/[^?]$/, "$&.");

/** Over the picture: what went wrong with a file, or why the picture does not follow the controls. */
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
  const [key, inner] = fault.path.map(String);
  const isTyped = TYPED_KEYS.includes(key);
  const label = `${LABELS.get(key) ?? key ?? "Scene"}${key === "params" ? ` ${inner}` : ""}${fault.pane ? " (second)" : ""}`;
  const isRemovable = !isTyped && fault.pane === 0 && Object.hasOwn(draft.value.scene, key);
  const remove = (): Promise<void> =>
    edit((workspace) => {
      const { [inner]: _removed, ...params } = workspace.scene.params ?? {};
      return key === "params" && inner
        ? withMethod(workspace, 0, { params })
        : withScene(workspace, { [key]: undefined });
    });
  return (
    <div class="alert notice card failure" role={isTyped ? undefined : "alert"}>
      <p>
        {!(isTyped && showsControls) && `${label}: ${forThePage(fault.reason)} `}
        {settled.value && "The picture is the last one without a mistake. "}
        {isRemovable && (
          <button type="button" class="link" onClick={remove}>
            Remove this setting
          </button>
        )}
      </p>
    </div>
  );
}
