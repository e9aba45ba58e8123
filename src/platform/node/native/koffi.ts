import { DeviceError } from "../../../kernel/backends/engine.ts";
import { codeOf } from "../file-faults.ts";

/** A library stays loaded for as long as its handle, or a function of it, is reachable. */
export interface Handle {
  func(prototype: string): (...args: unknown[]) => unknown;
}

/** The package is optional, so the little that is used of it is typed here. */
export interface Koffi {
  readonly url: string;
  load(path: string): Handle;
}

/** Throws a `DeviceError`. */
export async function loadKoffi(): Promise<Koffi> {
  try {
    const url = import.meta.resolve("koffi");
    const { load } = await import(/* @vite-ignore */ url);
    return { url, load };
  } catch (cause) {
    const [reason] = (codeOf(cause) || String(cause)).split("\n");
    throw new DeviceError(`the optional package "koffi" did not load (${reason}); run: npm install koffi`, { cause });
  }
}
