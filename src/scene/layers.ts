import { InputError, wrongKey } from "../language/input-error.ts";
import { canonicalName } from "../language/tokenize.ts";
import { checkBoundedScene, isRecord } from "./check.ts";
import { type CheckedScene, classify } from "./checked.ts";
import { checkExtent } from "./extent.ts";
import { overrideScene } from "./override.ts";
import { respelled } from "./respell.ts";
import { figureKeys, type Scene } from "./scene.ts";

/** Keys from one origin, such as a file, a panel in it, or the options, and how to point at a mistake there. */
export interface Layer {
  readonly scene: Scene;
  locate(error: InputError): InputError;
}

export function createLayer(value: unknown, locate: Layer["locate"] = (error) => error): Layer {
  try {
    checkExtent(value);
    return { scene: checkBoundedScene(respelled(value)), locate };
  } catch (error) {
    throw error instanceof InputError ? locate(error) : error;
  }
}

/** A scene made of layers, of which later ones win. */
export class Layered {
  readonly scene: Scene;
  readonly layers: readonly Layer[];

  constructor(layers: readonly Layer[]) {
    this.layers = layers;
    try {
      this.scene = layers.reduce<Scene>((scene, layer) => overrideScene(scene, layer.scene), {});
    } catch (error) {
      throw this.blame(error);
    }
  }

  get checked(): CheckedScene {
    return classify(this.scene);
  }

  /** Adds keys that follow from its own, and so are never at fault. */
  with(scene: Scene): Layered {
    return new Layered([...this.layers, { scene, locate: (error) => this.blame(error) as InputError }]);
  }

  /** Runs an action on the scene, and points its input errors at the layer that the key came from. */
  async use<T>(action: (scene: Scene) => T | Promise<T>): Promise<T> {
    try {
      return await action(this.scene);
    } catch (error) {
      throw this.blame(error);
    }
  }

  blame(error: unknown): unknown {
    if (!(error instanceof InputError)) return error;
    const [key, inner] = error.path;
    const gives = ({ scene }: Layer): boolean => {
      const value = scene[key as keyof Scene];
      if (!isRecord(value) || inner === undefined) return value !== undefined;
      return Object.keys(value).some((name) => name === inner || canonicalName(name) === inner);
    };
    return (this.layers.findLast(gives) ?? this.layers[0]).locate(error);
  }
}

/** What one figure shows. Without panels, the page and its one plane are the same scene. */
export interface Composition {
  readonly type: CheckedScene["type"];
  readonly page: Layered;
  readonly planes: readonly Layered[];
  readonly hasPanels: boolean;
  /** So many last layers of each plane are options, which win over everything. */
  readonly overrides: number;
  readonly warnings: readonly string[];
}

/** `base` gives way to each panel's own keys, and those to `overrides`. `open` reads a panel that is a file's name. */
export async function compose(
  base: Layer,
  overrides: readonly Layer[],
  open?: (name: string) => Promise<Layer>,
): Promise<Composition> {
  const page = new Layered([base, ...overrides]);
  const { panels } = base.scene;
  if (!panels)
    return {
      type: page.checked.type,
      page,
      planes: [page],
      hasPanels: false,
      overrides: overrides.length,
      warnings: [],
    };

  const planes: Layered[] = [];
  const own: Scene[] = [];
  for (const [k, entry] of panels.entries()) {
    const within = (error: InputError): InputError => base.locate(error.under(["panels", k]));
    if (typeof entry === "string" && !open)
      throw within(new InputError("a program gives a panel as a scene, not as a file's name", []));
    const panel = typeof entry === "string" && open ? await open(entry) : createLayer(entry, within);
    const nested = (["panels", "sweep"] as const).find((key) => panel.scene[key]);
    if (nested) throw panel.locate(wrongKey(`a panel is one plane; remove "${nested}" from it`, [nested]));
    own.push(panel.scene);
    planes.push(new Layered([inherited(base), panel, ...overrides.map(inherited)]));
  }
  const warnings = levellingWarnings(own, overrides);
  return { type: typeOfFigure(planes), page, planes, hasPanels: true, overrides: overrides.length, warnings };
}

/** Panels of different types cannot share a figure. The type that is chosen here refuses the others. */
function typeOfFigure(planes: readonly Layered[]): Composition["type"] {
  const types = new Set(planes.map(({ checked }) => checked.type));
  if (types.has("equation")) return "equation";
  return types.has("runs") ? "runs" : "plane";
}

/** Options win over panels too, which makes them alike if that key was what told them apart. */
function levellingWarnings(panels: readonly Scene[], overrides: readonly Layer[]): string[] {
  const problemAndMethodOf = ({ f, map, method, steps, params }: Scene): Record<string, unknown> => ({
    f,
    map,
    method,
    steps,
    ...params,
  });
  const changed = overrides.flatMap(({ scene }) =>
    Object.entries(problemAndMethodOf(scene)).filter(([, value]) => value !== undefined),
  );
  return changed
    .filter(([name]) => new Set(panels.map((panel) => JSON.stringify(problemAndMethodOf(panel)[name]))).size > 1)
    .map(
      ([name]) =>
        `the panels differ in ${name}, but an option or a sweep gives all of them one value; check their titles`,
    );
}

/** A title stands once, over all the panels. */
function inherited({ scene, locate }: Layer): Layer {
  const { panels: _panels, ...rest } = scene;
  const { title: _title, ...figure } = figureKeys(scene);
  return { scene: { ...rest, figure }, locate };
}

export const panelLetter = (index: number): string => String.fromCharCode("a".charCodeAt(0) + index);
