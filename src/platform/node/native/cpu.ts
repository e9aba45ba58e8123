import { closeSync, openSync, readSync } from "node:fs";
import { cpus, hostname } from "node:os";
import type { InstructionSet } from "../../../kernel/backends/native/toolchain.ts";

export interface Cpu {
  /** Two machines with the same identity can run each other's code. */
  readonly identity: string;
  /** These have Linux's names. There are none where the system does not list them. */
  readonly features: ReadonlySet<string>;
}

const FEATURE_FIELDS = ["flags", "Features", "features", "isa"];
/** A compiler takes the model to imply features, and tunes for it. */
const MODEL_FIELDS = ["vendor_id", "cpu family", "model", "CPU implementer", "CPU variant", "CPU part", "uarch"];
const CHUNK_BYTES = 4096;

export function thisCpu(): Cpu {
  return parseCpu(firstProcessor()) ?? { identity: identityWithoutFeatures(), features: new Set() };
}

/** Reads one processor's paragraph of /proc/cpuinfo, leaving out what differs between runs, such as the clock. */
export function parseCpu(paragraph: string): Cpu | undefined {
  const fields = new Map<string, string>();
  for (const line of paragraph.split("\n")) {
    const [name, value = ""] = line.split(":");
    fields.set(name.trim(), value.trim());
  }
  const listed = FEATURE_FIELDS.map((name) => fields.get(name)).find(Boolean);
  if (!listed) return undefined;
  const features = listed.split(/\s+/).sort();
  const model = MODEL_FIELDS.map((name) => fields.get(name));
  return { identity: JSON.stringify([model, features]), features: new Set(features) };
}

/** The whole file is slow to read on a machine with hundreds of cores. */
function firstProcessor(): string {
  let file: number | undefined;
  try {
    file = openSync("/proc/cpuinfo", "r");
    const chunk = Buffer.alloc(CHUNK_BYTES);
    let text = "";
    while (!text.includes("\n\n")) {
      const length = readSync(file, chunk);
      if (length === 0) break;
      text += chunk.toString("latin1", 0, length);
    }
    return text.split("\n\n")[0];
  } catch {
    return "";
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A virtual machine may hide features of its model, so each host stands alone. A Mac's name changes with its network. */
function identityWithoutFeatures(): string {
  const model = cpus()[0]?.model;
  return JSON.stringify(process.platform === "darwin" ? [model] : [model, hostname()]);
}

export function instructionsOf({ features }: Cpu, architecture: string): InstructionSet {
  if (architecture === "arm64") return "NEON";
  if (architecture !== "x64") return "generic";
  // Where the features are unknown, this is the likeliest.
  if (features.size === 0) return "AVX2";
  if (features.has("avx512f") && features.has("avx512dq")) return "AVX-512";
  return features.has("avx2") && features.has("fma") ? "AVX2" : "generic";
}
