import { useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Alert } from "./controls/alert.tsx";
import { Header } from "./controls/header.tsx";
import { KindSection } from "./controls/kind.tsx";
import { MethodSections } from "./controls/method.tsx";
import { ProblemSection } from "./controls/problem.tsx";
import { Settings } from "./controls/settings.tsx";
import { onKey } from "./plane/keys.ts";
import { MapButtons } from "./plane/map-buttons.tsx";
import { Pane } from "./plane/pane.tsx";
import { StatusBar } from "./plane/status-bar.tsx";
import { openFile } from "./state/opening.ts";
import { settled } from "./state/store.ts";

/** In a narrower window the controls would cover the picture. */
const ROOM_FOR_CONTROLS = "(min-width: 761px)";

export function App(): JSX.Element {
  const showsControls = useSignal(matchMedia(ROOM_FOR_CONTROLS).matches);
  const isDropping = useSignal(false);
  const paneCount = useComputed(() => settled.value?.panes.length ?? 1);
  useEffect(() => {
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    isDropping.value = event.type === "dragover";
    const [file] = event.dataTransfer.files;
    if (event.type === "drop" && file) void openFile(file);
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the Open button does the same for the keyboard.
    <div class="app" data-dropping={isDropping} onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      <Header showsControls={showsControls} />
      <main class="stage">
        <Pane pane={0} />
        {paneCount.value > 1 && <Pane pane={1} />}
        <MapButtons />
        <Alert showsControls={showsControls.value} />
      </main>
      <aside class="controls" id="controls" hidden={!showsControls.value}>
        <ProblemSection />
        <KindSection />
        <MethodSections />
        <Settings />
      </aside>
      <StatusBar />
    </div>
  );
}
