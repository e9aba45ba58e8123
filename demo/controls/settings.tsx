// The folded groups at the end of the side panel.

import { useComputed } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { isIteration } from "../kinds.ts";
import { draft } from "../state/store.ts";
import { ColorSettings } from "./color-settings.tsx";
import { DeviceSettings } from "./device-settings.tsx";
import { IterationSettings } from "./iteration-settings.tsx";
import { ViewSettings } from "./view-settings.tsx";

export function Settings(): JSX.Element {
  const iterates = useComputed(() => isIteration(draft.value.scene)).value;
  return (
    <>
      {iterates && (
        <Group title="Iteration">
          <IterationSettings />
        </Group>
      )}
      <Group title="View">
        <ViewSettings />
      </Group>
      <Group title="Colours">
        <ColorSettings />
      </Group>
      <Group title="Device">
        <DeviceSettings />
      </Group>
    </>
  );
}

/** A closed group is not rendered, which keeps it out of the way of a zoom. */
function Group({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="group" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children}
    </details>
  );
}
