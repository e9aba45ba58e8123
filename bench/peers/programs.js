// The peers that run as other programs: numba, NumPy and C. Each stays alive between runs, so that it is warm.
import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const sourceOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export function pythonWithNumba() {
  const works = (python) => spawnSync(python, ["-c", "import numba, PIL"]).status === 0;
  const python = ["python3", "/usr/bin/python3"].find(works);
  if (!python) throw new Error("no Python has numba and Pillow (Debian: python3-numba python3-pil)");
  return python;
}

function serving(command, args, folder) {
  const child = spawn(command, args, {
    stdio: ["pipe", "pipe", "inherit"],
    // Idle threads would otherwise spin through the next contender's turn.
    env: { ...process.env, OMP_WAIT_POLICY: "passive" },
  });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(...words) {
    child.stdin.write(`${words.join(" ")}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`${command} ended`);
    return Number(value);
  }
  return {
    contender: (peer, job, size) => ({
      seconds: () => ask(peer, job, size),
      async labels() {
        await ask(peer, job, size, join(folder, "labels"));
        return new Int8Array(readFileSync(join(folder, "labels")));
      },
    }),
    close: () => child.stdin.end(),
  };
}

export const startPython = (folder) => serving(pythonWithNumba(), [sourceOf("planes.py")], folder);

export function startC(type, folder) {
  const program = join(folder, `planes-${type}`);
  // glibc declares its vector functions only under __FAST_MATH__. The option itself would drop the tests for NaN.
  const speed = [
    "-O3",
    "-march=native",
    "-fopenmp",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-fschedule-insns",
    "-fsched-pressure",
    "-D__FAST_MATH__",
  ];
  const built = spawnSync("gcc", [...speed, `-DREAL=${type}`, sourceOf("planes.c"), "-o", program, "-lm"]);
  if (built.status !== 0) throw new Error(`gcc did not build the C peer: ${built.error ?? built.stderr}`);
  return serving(program, [], folder);
}
