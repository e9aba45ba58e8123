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

/** The same from one run to the next, so that bookmarks keep working. */
const USUAL_PORT = 4738;

export async function exploreCommand(
  path: string | undefined,
  flags: ExploreFlags,
  signal: AbortSignal,
): Promise<void> {
  if (flags.port !== undefined && !(/^\d+$/.test(flags.port) && Number(flags.port) <= 65535))
    throw new InputError(`expected a whole number from 0 to 65535, but got "${flags.port}"`, [], "--port");
  const panels = await panelsToShow(path, flags);
  const files = await readSite(join(dirname(fileURLToPath(import.meta.url)), "explorer"));
  const tag = `<meta name="dynplane-panels" content="${encodeURIComponent(JSON.stringify(panels))}" />`;
  const page = new TextDecoder().decode(files.get("/index.html"));
  files.set("/index.html", utf8(page.replace("</head>", () => `${tag}</head>`)));

  const server = await listen(files, flags.port);
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  catchSignals();
  console.log(url);
  console.error("The explorer runs until Ctrl-C.");
  if (flags.open) {
    const opening = import("open").then(({ default: open }) => open(url));
    opening.then((child) => child.on("error", noBrowser), noBrowser);
  }
  if (!signal.aborted) await once(signal, "abort");
  server.close().closeAllConnections();
}

const noBrowser = (): void => console.error("No browser could be started; open the address yourself.");

/** Checked here, where a mistake can be shown with its line. */
async function panelsToShow(path: string | undefined, flags: Flags): Promise<Scene[]> {
  const base = path === undefined ? createLayer({ f: "z^3 - 1" }) : await openScene(path);
  const { planes } = await compose(base, [await optionsLayer(flags)], panelOpener(path ?? "."));
  for (const plane of planes) await plane.use(inspect);
  return planes.map((plane) => plane.scene);
}

async function listen(files: ReadonlyMap<string, Uint8Array>, port: string | undefined): Promise<Server> {
  if (port === undefined) return serve(files, USUAL_PORT).catch(() => serve(files, 0));
  return serve(files, Number(port)).catch((error: NodeJS.ErrnoException) => {
    const why = { EADDRINUSE: "is in use", EACCES: "is not open to this user" }[error.code ?? ""];
    throw why
      ? new InputError(`the port ${port} ${why}; choose another, or leave the option out`, [], "--port")
      : error;
  });
}
