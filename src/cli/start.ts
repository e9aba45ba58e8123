#!/usr/bin/env node
// This becomes dist/cli.js. Loading modules would take longer than drawing a small picture, so the build joins main.ts
// and all that it imports into one script, dist/command.js, whose bytecode is kept from one run to the next.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { compileWithCache } from "./code-cache.ts";

type Exports = Record<PropertyKey, unknown>;

/** A script has neither `import()` nor `import.meta`, so the build turns them into the members of this. */
interface Host {
  readonly meta: ImportMeta;
  import(name: string): Promise<unknown>;
}

/** The script's value is this function, which fills `exports` as a CommonJS module does. */
type Command = (exports: object, require: (name: string) => Exports, host: Host) => void;

const require = createRequire(import.meta.url);

/** The script asks for all its packages and Node's modules at its top. Each is loaded when a member is first read. */
function requireOnUse(name: string): Exports {
  let loaded: Exports | undefined;
  const load = (): Exports => {
    loaded ??= require(name) as Exports;
    return loaded;
  };
  return new Proxy({}, { get: (_, key) => load()[key], set: (_, key, value) => Reflect.set(load(), key, value) });
}

const path = fileURLToPath(new URL(/* @vite-ignore */ "command.js", import.meta.url));
const { script, save } = compileWithCache(path, process.argv.slice(2));
const fill: Command = script.runInThisContext();
const command = {} as typeof import("./main.ts");
fill(command, requireOnUse, { meta: import.meta, import: (name) => import(/* @vite-ignore */ name) });

process.exitCode = await command.main();
if (process.exitCode === 0) save();
