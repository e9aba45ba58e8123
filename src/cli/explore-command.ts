import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { utf8 } from "../figure/formats/bytes.ts";
import { inspect } from "../interactive/inspect.ts";
import { InputError } from "../language/input-error.ts";
import { openScene, panelOpener } from "../platform/node/scene-files.ts";
import { HOST, readSite, serve } from "../platform/node/site.ts";
import { compose, createLayer } from "../scene/layers.ts";
import type { Scene } from "../scene/scene.ts";
import { catchSignals } from "./interruptions.ts";
import type { Flags } from "./key-options.ts";
import { optionsLayer } from "./options-layer.ts";

export interface ExploreFlags extends Flags {
  readonly port?: string;
  readonly open: boolean;
}

/** The port is the same from one run to the next, so that bookmarks keep working. */
const USUAL_PORT = 4738;
const ANY_FREE_PORT = 0;
const MAX_PORT = 65535;

const PORT_FAULTS: Readonly<Record<string, string>> = { EADDRINUSE: "is in use", EACCES: "is not open to this user" };

export async function exploreCommand(
  path: string | undefined,
  flags: ExploreFlags,
  signal: AbortSignal,
): Promise<void> {
  if (flags.port !== undefined) checkPort(flags.port);
  const files = await siteShowing(await panelsToShow(path, flags));
  const server = await listen(files, flags.port);
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  catchSignals();
  console.log(url);
  console.error("The explorer runs until Ctrl-C.");
  if (flags.open) void openBrowser(url);
  if (!signal.aborted) await once(signal, "abort");
  server.close().closeAllConnections();
}

function checkPort(port: string): void {
  if (/^\d+$/.test(port) && Number(port) <= MAX_PORT) return;
  throw new InputError(`expected a whole number from 0 to ${MAX_PORT}, but got "${port}"`, [], "--port");
}

/** The explorer's files, with the scenes in a tag of its page. */
async function siteShowing(panels: readonly Scene[]): Promise<Map<string, Uint8Array>> {
  const files = await readSite(join(dirname(fileURLToPath(import.meta.url)), "explorer"));
  const tag = `<meta name="dynplane-panels" content="${encodeURIComponent(JSON.stringify(panels))}" />`;
  const page = new TextDecoder().decode(files.get("/index.html"));
  files.set("/index.html", utf8(page.replace("</head>", () => `${tag}</head>`)));
  return files;
}

async function openBrowser(url: string): Promise<void> {
  const reportFailure = (): void => console.error("No browser could be started; open the address yourself.");
  try {
    const { default: open } = await import("open");
    const browser = await open(url);
    browser.on("error", reportFailure);
  } catch {
    reportFailure();
  }
}

/** The scenes are checked here, where a mistake can be shown with its line. */
async function panelsToShow(path: string | undefined, flags: Flags): Promise<Scene[]> {
  const base = path === undefined ? createLayer({ f: "z^3 - 1" }) : await openScene(path);
  const { planes } = await compose(base, [await optionsLayer(flags)], panelOpener(path ?? "."));
  for (const plane of planes) await plane.use(inspect);
  return planes.map((plane) => plane.scene);
}

async function listen(files: ReadonlyMap<string, Uint8Array>, port: string | undefined): Promise<Server> {
  if (port === undefined) return serve(files, USUAL_PORT).catch(() => serve(files, ANY_FREE_PORT));
  return serve(files, Number(port)).catch((error: NodeJS.ErrnoException) => {
    const fault = PORT_FAULTS[error.code ?? ""];
    if (!fault) throw error;
    throw new InputError(`the port ${port} ${fault}; choose another, or leave the option out`, [], "--port");
  });
}
