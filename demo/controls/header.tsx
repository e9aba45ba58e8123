import { type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { openFile } from "../state/opening.ts";
import { DownloadDialog } from "./download.tsx";
import { Icon, IconButton } from "./icon.tsx";
import { Presets } from "./presets.tsx";

function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

export function Header({ showsControls }: { showsControls: Signal<boolean> }): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const isDownloading = useSignal(false);
  function onChosen({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const file = currentTarget.files?.[0];
    if (file) void openFile(file);
    // Emptying the input lets the same file be chosen again after it has been changed.
    currentTarget.value = "";
  }
  return (
    <header class="header">
      <IconButton
        name="sliders"
        label="Problem, method and settings"
        pressed={showsControls.value}
        onClick={() => (showsControls.value = !showsControls.value)}
      />
      <h1>dynplane</h1>
      <Presets />
      <IconButton name="theme" label="Light or dark" onClick={switchTheme} />
      <button
        type="button"
        aria-label="Open"
        title="Open a scene, or a figure from dynplane"
        onClick={() => chooser.current?.click()}
      >
        <Icon name="open" />
        <span>Open</span>
      </button>
      <input ref={chooser} type="file" hidden onChange={onChosen} />
      <button type="button" class="primary" aria-label="Download" onClick={() => (isDownloading.value = true)}>
        <Icon name="download" />
        <span>Download</span>
      </button>
      {isDownloading.value && <DownloadDialog onClose={() => (isDownloading.value = false)} />}
    </header>
  );
}
