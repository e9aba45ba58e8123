// A machine of a test's own for the toolchain: a cache, a temporary folder and compilers that it can watch.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { workspace } from "./cli.ts";

export const sourceOf = (answer) => `int answer(void) { return ${answer}; }`;

export async function functionOf(library, prototype) {
  const koffi = await import(library.loader);
  return koffi.load(library.path).func(prototype);
}

export const answerOf = async (library) => (await functionOf(library, "int answer()"))();

const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder) : []);

export function machine() {
  const folder = realpathSync(workspace().folder);
  const path = (name) => join(folder, name);
  mkdirSync(path("tmp"));
  vi.stubEnv("DYNPLANE_CACHE", path("cache"));
  vi.stubEnv("TMPDIR", path("tmp"));
  vi.stubEnv("CC", undefined);
  onTestFinished(() => vi.unstubAllEnvs());

  const linesOf = (name) => (existsSync(path(name)) ? readFileSync(path(name), "utf8").trim().split("\n") : []);
  return {
    path,
    linesOf,
    kernels: path("cache/kernels"),
    cached: () => namesIn(path("cache/kernels")),
    temporary: () => namesIn(path("tmp")),
    /** The arguments of each run of the script that `useCompiler` has written. */
    runs: () => linesOf("runs"),
    /** Makes CC a shell script, in which $HERE is this machine's folder. */
    useCompiler(script = 'exec gcc "$@"') {
      writeFileSync(path("compiler"), `#!/bin/sh\nHERE='${folder}'\necho "$*" >> "$HERE/runs"\n${script}\n`, {
        mode: 0o755,
      });
      vi.stubEnv("CC", path("compiler"));
    },
  };
}

/** A compiler that never ends. Like gcc, it has a child and a temporary file. It lists both processes in "pids". */
export const HANGS = 'touch "$TMPDIR/part.s"; sleep 100 & printf "%s\\n" $$ $! >> "$HERE/pids"; wait';

export function isRunning(pid) {
  try {
    // A killed orphan stays listed until the first process collects it, which in a container may be never.
    if (process.platform === "linux") return !readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z ");
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/**
 * Runs a module in a process of its own, with `toolchain`, `sourceOf` and `answerOf` in scope. `launcher` is a
 * command to start Node through. The process leads a group, as a shell's job does.
 */
export function startProcess(body, { launcher = [], ...options } = {}) {
  const platform = pathToFileURL(join(process.env.THIS_RUN_FOLDER, "platform/node/platform.js"));
  const script = `
    const toolchain = await (await import(${JSON.stringify(platform)})).nodePlatform.loadToolchain();
    const sourceOf = (answer) => \`${sourceOf(`\${answer}`)}\`;
    const answerOf = async ({ loader, path }) => (await import(loader)).load(path).func("int answer()")();
    ${body}`;
  const [program, ...args] = [...launcher, process.execPath, "--input-type=module", "-e", script];
  const child = spawn(program, args, { detached: true, ...options });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...output })));
  return { child, ended };
}
