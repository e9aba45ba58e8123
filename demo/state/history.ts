import { effect } from "@preact/signals";
import { LIMITS, type Scene } from "dynplane";
import { addressOf, workspaceAt } from "./address.ts";
import { figurePanels, openPanels } from "./opening.ts";
import { announce, load, settled } from "./store.ts";
import { WELCOME } from "./workspace.ts";

/** Changes closer together than this are one gesture, and one step for the back button. */
const GESTURE_MS = 700;
/** Browsers refuse to have the address changed much more often. */
const WRITE_MS = 350;

let lastChange = -Infinity;
let lastWrite = -Infinity;
let timer: ReturnType<typeof setTimeout> | undefined;
/** Writes the newest address, if that is still waiting for its turn. */
let pendingWrite: (() => void) | undefined;
/** Whether the next workspace to settle is the one that the address gave, or stands for an empty address. */
let isArriving = true;

function record(address: string): void {
  const now = performance.now();
  const isNewStep = !isArriving && now - lastChange > GESTURE_MS;
  lastChange = isArriving ? -Infinity : now;
  isArriving = false;
  clearTimeout(timer);
  pendingWrite = () => write(address, isNewStep);
  if (isNewStep || now - lastWrite > WRITE_MS) pendingWrite();
  else timer = setTimeout(pendingWrite, lastWrite + WRITE_MS - now);
}

function write(address: string, isNewStep: boolean): void {
  pendingWrite = undefined;
  lastWrite = performance.now();
  if (address === location.hash) return;
  if (isNewStep) history.pushState(null, "", address);
  else history.replaceState(null, "", address);
}

function welcomeInstead(reason: string): Promise<void> {
  announce(reason);
  isArriving = false;
  return load(WELCOME);
}

/** `dynplane explore FILE` puts the file's panels into the page. */
function servedPanels(): Scene[] | undefined {
  const text = document.querySelector<HTMLMetaElement>('meta[name="dynplane-panels"]')?.content;
  return text ? JSON.parse(decodeURIComponent(text)) : undefined;
}

function openAddress(isFirst: boolean): Promise<void> {
  const { hash } = location;
  if (hash.length > LIMITS.addressCharacters) {
    return welcomeInstead(
      `This address is longer than ${LIMITS.addressCharacters} characters; open the scene as a file instead.`,
    );
  }
  if (hash.length > "#".length) return load(workspaceAt(hash), isFirst);
  const panels = servedPanels();
  return panels ? openPanels(panels) : load(WELCOME);
}

async function arrive(isFirst: boolean): Promise<void> {
  clearTimeout(timer);
  pendingWrite = undefined;
  isArriving = true;
  figurePanels.value = undefined;
  try {
    await openAddress(isFirst);
  } catch {
    await welcomeInstead("This address is damaged, perhaps cut short when it was copied.");
  }
  isArriving = false;
}

/** Keeps the address and the workspace in step, both ways. */
export function followAddress(): void {
  effect(() => {
    if (settled.value) record(addressOf(settled.value.workspace));
  });
  addEventListener("popstate", () => void arrive(false));
  // The address has to be up to date before it can be copied or the page reloaded.
  for (const name of ["blur", "beforeunload"]) addEventListener(name, () => pendingWrite?.());
  void arrive(true);
}
