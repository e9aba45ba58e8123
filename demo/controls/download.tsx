import { signal, useSignal } from "@preact/signals";
import { LIMITS, type Scene } from "dynplane";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { SCREENS } from "../plane/screen.ts";
import { type ExportOptions, exportedScene, shapeOf } from "../state/export.ts";
import { comparesMethods, mistake, type Settled, settled } from "../state/store.ts";
import { figureOf } from "../state/workspace.ts";
import { publisher, reader } from "../worker/client.ts";
import { faultOf } from "../worker/protocol.ts";
import { Check, Choice, TextRow } from "./fields.tsx";
import { IconButton } from "./icon.tsx";

const FORMATS = { png: "PNG", pdf: "PDF", eps: "EPS", tiff: "TIFF", svg: "SVG" };
const STYLES = { figure: "figure with axes", bare: "bare picture" };
const REGIONS = { visible: "all that is on the screen", frame: "the scene's view, in its middle" };

/** The widths of a journal's column and of its page. */
const PRINTED_WIDTHS = { onePanel: "84mm", twoPanels: "174mm" };
/** The browser has this long to read a file that is being saved. */
const SAVING_MS = 60_000;

/** The options that the user has changed. They last from one download to the next. */
const chosen = signal<Partial<ExportOptions>>({});

function choose(keys: Partial<ExportOptions>): void {
  chosen.value = { ...chosen.value, ...keys };
}

/** A title belongs to one picture. */
function forgetTitle(): void {
  const { title: _title, ...lasting } = chosen.value;
  chosen.value = lasting;
}

function optionsFor(state: Settled | undefined): ExportOptions {
  const isComparison = comparesMethods(state);
  const defaultWidth = isComparison ? PRINTED_WIDTHS.twoPanels : PRINTED_WIDTHS.onePanel;
  const { width = defaultWidth, dpi = 600, legend = false, title = "" } = figureOf(state?.workspace.scene ?? {});
  const options: ExportOptions = {
    format: "png",
    style: "figure",
    region: "visible",
    width,
    dpi,
    title: String(title),
    legend,
    pixels: 4000,
    ...chosen.value,
  };
  return isComparison ? { ...options, style: "figure" } : options;
}

function save(contents: Blob, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), SAVING_MS);
}

async function saveScene(scene: Scene): Promise<void> {
  const text = await reader.call("writeScene", scene);
  save(new Blob([text]), "dynplane.yaml");
}

async function savePicture(scene: Scene, { format }: ExportOptions, onProgress: (done: number) => void): Promise<void> {
  const file = await publisher.call("draw", { scene, format }, onProgress);
  save(file, `dynplane.${format}`);
}

export function DownloadDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const progress = useSignal<number | undefined>(undefined);
  const failure = useSignal<string | undefined>(undefined);
  useEffect(() => {
    dialog.current?.showModal();
    return () => {
      publisher.stop("cancelled");
      forgetTitle();
    };
  }, []);

  const state = settled.value;
  const screenSize = SCREENS[0].size.value;

  async function download(what: "scene" | "picture"): Promise<void> {
    if (!state || !screenSize) return;
    // The options are read anew, since leaving a field for the button changes them after the dialog has been rendered.
    const options = optionsFor(state);
    const scene = exportedScene(state, screenSize, options);
    failure.value = undefined;
    progress.value = 0;
    try {
      if (what === "scene") await saveScene(scene);
      else await savePicture(scene, options, (done) => (progress.value = done));
      dialog.current?.close();
    } catch (error) {
      failure.value = faultOf(error).message;
      progress.value = undefined;
    }
  }

  const options = optionsFor(state);
  const shape = state && screenSize ? shapeOf(state, screenSize, options) : 0;
  const isIdle = state !== undefined && progress.value === undefined;
  return (
    <dialog ref={dialog} class="card" aria-label="Download" onClose={onClose}>
      <div class="heading">
        <h2>Download</h2>
        <IconButton name="close" label={isIdle ? "Close" : "Cancel"} onClick={() => dialog.current?.close()} />
      </div>
      <Choice label="Format" value={options.format} options={FORMATS} onChange={(format) => choose({ format })} />
      <Choice label="Region" value={options.region} options={REGIONS} onChange={(region) => choose({ region })} />
      {!comparesMethods(state) && (
        <Choice label="Style" value={options.style} options={STYLES} onChange={(style) => choose({ style })} />
      )}
      {options.style === "figure" ? <FigureFields options={options} /> : <BareFields options={options} shape={shape} />}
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

function FigureFields({ options }: { options: ExportOptions }): JSX.Element {
  return (
    <>
      <TextRow
        label="Printed width"
        value={options.width}
        onChange={(width) => choose({ width: typeof width === "number" ? `${width}mm` : width })}
      />
      <TextRow label="Dots per inch" value={String(options.dpi)} onChange={(dpi) => choose({ dpi })} />
      <TextRow
        label="Title"
        value={options.title}
        placeholder="none"
        onChange={(title) => choose({ title: String(title) })}
      />
      <Check label="Legend" value={options.legend} onChange={(legend) => choose({ legend })} />
    </>
  );
}

function BareFields({ options, shape }: { options: ExportOptions; shape: number }): JSX.Element {
  const rows = Math.round(Number(options.pixels) * shape);
  return (
    <>
      <TextRow label="Width in pixels" value={String(options.pixels)} onChange={(pixels) => choose({ pixels })} />
      <p class="hint">
        {rows > 0 && `${options.pixels} × ${rows} pixels. `}Up to {LIMITS.side} each way.
      </p>
    </>
  );
}
