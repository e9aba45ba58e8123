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

let [lastChange, lastWrite] = [-Infinity, -Infinity];
let timer: ReturnType<typeof setTimeout> | undefined;
let pending: (() => void) | undefined;
/** Whether the next workspace to settle is the one that the address gave, or stands for an empty address. */
let isArriving = true;

function record(address: string): void {
  const now = performance.now();
  const isNewStep = !isArriving && now - lastChange > GESTURE_MS;
  lastChange = isArriving ? -Infinity : now;
  isArriving = false;
  clearTimeout(timer);
  pending = () => {
    [pending, lastWrite] = [undefined, performance.now()];
    if (address !== location.hash) history[isNewStep ? "pushState" : "replaceState"](null, "", address);
  };
  if (isNewStep || now - lastWrite > WRITE_MS) pending();
  else timer = setTimeout(pending, lastWrite + WRITE_MS - now);
}

function welcomeInstead(reason: string): Promise<void> {
  announce(reason);
  isArriving = false;
  return load(WELCOME);
}

async function arrive(isFirst: boolean): Promise<void> {
  clearTimeout(timer);
  [pending, isArriving, figurePanels.value] = [undefined, true, undefined];
  // `dynplane explore FILE` puts the file's panels here.
  const given = document.querySelector<HTMLMetaElement>('meta[name="dynplane-panels"]')?.content;
  try {
    if (location.hash.length > LIMITS.addressCharacters)
      await welcomeInstead(
        `This address is longer than ${LIMITS.addressCharacters} characters; open the scene as a file instead.`,
      );
    else if (location.hash.length > 1) await load(workspaceAt(location.hash), isFirst);
    else if (given) await openPanels(JSON.parse(decodeURIComponent(given)) as Scene[]);
    else await load(WELCOME);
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
  // Before the address can be copied or the page reloaded.
  for (const name of ["blur", "beforeunload"]) addEventListener(name, () => pending?.());
  void arrive(true);
}
