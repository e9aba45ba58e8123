import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { closeDialog, openDialog } from "../state/dialogs.ts";
import { openFile } from "../state/opening.ts";
import { DownloadDialog } from "./download.tsx";
import { Examples } from "./examples.tsx";
import { HelpDialog } from "./help.tsx";
import { Icon, IconButton } from "./icon.tsx";
import { switchTheme } from "./theme.ts";

export function Header({ showsControls }: { showsControls: Signal<boolean> }): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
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
      <Examples />
      <IconButton name="help" label="Help (?)" onClick={() => (openDialog.value = "help")} />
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
      <button type="button" class="primary" aria-label="Download" onClick={() => (openDialog.value = "download")}>
        <Icon name="download" />
        <span>Download</span>
      </button>
      {openDialog.value === "download" && <DownloadDialog onClose={closeDialog} />}
      {openDialog.value === "help" && <HelpDialog />}
    </header>
  );
}
