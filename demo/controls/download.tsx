import { signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { SCREENS } from "../plane/screen.ts";
import { type ExportOptions, exportedScene, shapeOf } from "../state/export.ts";
import { comparesMethods, mistake, settled } from "../state/store.ts";
import { figureOf } from "../state/workspace.ts";
import { Helper, reader } from "../worker/client.ts";
import { faultOf } from "../worker/protocol.ts";
import { Check, Choice, Row, TextField } from "./fields.tsx";
import { IconButton } from "./icon.tsx";

const FORMATS = { png: "PNG", pdf: "PDF", eps: "EPS", tiff: "TIFF", svg: "SVG" };
const KINDS = { figure: "figure with axes", bare: "bare picture" };
const REGIONS = { visible: "all that is on the screen", frame: "the scene's view, in its middle" };

/** They last from one download to the next. */
const chosen = signal<Partial<ExportOptions>>({});
/** A worker of its own, which cancelling ends whatever it is in the middle of. */
const publisher = new Helper("publisher");

function save(contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function DownloadDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const progress = useSignal<number | undefined>(undefined);
  const failure = useSignal<string | undefined>(undefined);
  useEffect(() => {
    dialog.current?.showModal();
    return () => {
      publisher.stop("cancelled");
      // A title belongs to one picture.
      const { title: _title, ...lasting } = chosen.value;
      chosen.value = lasting;
    };
  }, []);

  const [state, screen] = [settled.value, SCREENS[0].size.value];
  const isPair = comparesMethods(state);
  const {
    width = isPair ? "174mm" : "84mm",
    dpi = 600,
    legend = false,
    title = "",
  } = figureOf(state?.workspace.scene ?? {});
  const defaults: ExportOptions = {
    format: "png",
    kind: "figure",
    region: "visible",
    width,
    dpi,
    title: String(title),
    legend,
    pixels: 4000,
  };
  // Read anew on a click, since leaving a field for the button changes them after this has been rendered.
  const current = (): ExportOptions => ({ ...defaults, ...chosen.value, ...(isPair && { kind: "figure" }) });
  const options = current();
  const set = (keys: Partial<ExportOptions>): void => {
    chosen.value = { ...chosen.value, ...keys };
  };

  async function download(what: "scene" | "picture"): Promise<void> {
    if (!state || !screen) return;
    const [scene, { format }] = [exportedScene(state, screen, current()), current()];
    [failure.value, progress.value] = [undefined, 0];
    try {
      if (what === "scene") save(new Blob([await reader.call("writeScene", scene)]), "dynplane.yaml");
      else
        save(await publisher.call("draw", { scene, format }, (done) => (progress.value = done)), `dynplane.${format}`);
      dialog.current?.close();
    } catch (error) {
      [failure.value, progress.value] = [faultOf(error).message, undefined];
    }
  }

  const rows = state && screen ? Math.round(Number(options.pixels) * shapeOf(state, screen, options)) : 0;
  const isIdle = state !== undefined && progress.value === undefined;
  return (
    <dialog ref={dialog} class="card" aria-label="Download" onClose={onClose}>
      <div class="heading">
        <h2>Download</h2>
        <IconButton name="close" label={isIdle ? "Close" : "Cancel"} onClick={() => dialog.current?.close()} />
      </div>
      <Choice label="Format" value={options.format} options={FORMATS} onChange={(format) => set({ format })} />
      <Choice label="Region" value={options.region} options={REGIONS} onChange={(region) => set({ region })} />
      {!isPair && <Choice label="Style" value={options.kind} options={KINDS} onChange={(kind) => set({ kind })} />}
      {options.kind === "figure" ? (
        <>
          <Row label="Printed width">
            <TextField
              label="Printed width"
              value={options.width}
              onChange={(value) => set({ width: typeof value === "number" ? `${value}mm` : value })}
            />
          </Row>
          <Row label="Dots per inch">
            <TextField label="Dots per inch" value={String(options.dpi)} onChange={(value) => set({ dpi: value })} />
          </Row>
          <Row label="Title">
            <TextField
              label="Title"
              value={options.title}
              placeholder="none"
              onChange={(value) => set({ title: String(value) })}
            />
          </Row>
          <Check label="Legend" value={options.legend} onChange={(value) => set({ legend: value })} />
        </>
      ) : (
        <>
          <Row label="Width in pixels">
            <TextField label="Width in pixels" value={String(options.pixels)} onChange={(pixels) => set({ pixels })} />
          </Row>
          <p class="hint">{rows > 0 && `${options.pixels} × ${rows} pixels. `}Up to 65536 each way.</p>
        </>
      )}
      <p class="hint">
        The file carries its scene: drop it here, or give it to dynplane render, to get the picture again.
      </p>
      <p class="mistake" role="alert">
        {failure.value ?? (mistake.value && "The controls hold a mistake, so this is the last picture without one.")}
      </p>
      <div class="actions">
        {progress.value !== undefined && <progress value={progress.value || undefined} aria-label="Progress" />}
        <button type="button" disabled={!isIdle} onClick={() => download("scene")}>
          Save scene
        </button>
        <button type="button" class="primary" disabled={!isIdle} onClick={() => download("picture")}>
          Save {FORMATS[options.format]}
        </button>
      </div>
    </dialog>
  );
}
