import { methods } from "dynplane";
import type { JSX } from "preact";
import { kindOf } from "../kinds.ts";
import { rewrite } from "../state/opening.ts";
import { draft } from "../state/store.ts";
import { withScene } from "../state/workspace.ts";

/** Families with one parameter whose pictures are quick and have something to show. */
const FAMILIES = { scalar: ["king", "chebyshev-halley", "mcct"], system: ["actv", "mcct"] };

function chooseFamily(method: string): Promise<void> {
  return rewrite((workspace) => withScene(workspace, { method, steps: undefined, vary: undefined }));
}

/** What to do when a kind has a parameter on an axis, and the scene has none. */
export function FamilyOffer(): JSX.Element {
  const { scene } = draft.value;
  const names = Array.isArray(scene.f) ? FAMILIES.system : FAMILIES.scalar;
  const families = scene.map === undefined ? methods().filter(({ name }) => names.includes(name)) : [];
  return (
    <div class="alert notice card" role="alert">
      <div class="family-offer">
        <p>
          This picture ({kindOf(scene).title}) runs through the values of a parameter, and there is none yet. Write one
          into the formula, such as c{families.length > 0 ? ", or take a family of methods:" : "."}
        </p>
        {families.map(({ name, title }) => (
          <button type="button" onClick={() => chooseFamily(name)}>
            {title}
          </button>
        ))}
      </div>
    </div>
  );
}
