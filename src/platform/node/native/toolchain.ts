import { availableParallelism } from "node:os";
import { DeviceError } from "../../../kernel/backends/engine.ts";
import type { BuildOptions, InstructionSet, Library, Toolchain } from "../../../kernel/backends/native/toolchain.ts";
import { BuildQueue } from "./build-queue.ts";
import { compile, Refusal } from "./compile.ts";
import { type Compiler, findCompiler } from "./compiler.ts";
import { instructionsOf, thisCpu } from "./cpu.ts";
import { type Flags, flagChoices, type Machine } from "./flags.ts";
import { type Koffi, loadKoffi } from "./koffi.ts";
import { Libraries, type Loaded, load } from "./libraries.ts";
import { digestOf } from "./library-folder.ts";
import { runTrial, TRIAL_SOURCE } from "./trial.ts";

export interface Timeouts {
  readonly buildMs: number;
  readonly trialMs: number;
}

const TIMEOUTS: Timeouts = { buildMs: 120_000, trialMs: 30_000 };
const MOST_BUILDS_AT_ONCE = 4;

/** The variables that decide which compiler and which folders are used. */
const VARIABLES = ["CC", "PATH", "DYNPLANE_CACHE", "XDG_CACHE_HOME", "HOME", "TMPDIR"];
const toolchains = new Map<string, Toolchain>();

/** Jobs share a toolchain, and with it what it has found out, for as long as the environment stays the same. */
export function systemToolchain(): Toolchain {
  const environment = JSON.stringify(VARIABLES.map((name) => process.env[name]));
  const toolchain = toolchains.get(environment) ?? new SystemToolchain();
  toolchains.set(environment, toolchain);
  return toolchain;
}

/** A compiler and the flags to try with it, best first. */
interface Commands {
  readonly compiler: Compiler;
  readonly choices: readonly Flags[];
}

/** The first flags with which the trial kernel builds and runs. */
interface Proof {
  readonly flags: Flags;
  readonly compilerName: string;
}

/**
 * A build assumes that all is well. Only when it fails is a tiny trial kernel built, which tells whether the fault lies
 * with the source, with the flags or with the machine.
 */
export class SystemToolchain implements Toolchain {
  private readonly machine: Machine = { system: process.platform, architecture: process.arch, cpu: thisCpu() };
  private readonly libraries = new Libraries();
  private readonly queue = new BuildQueue<Library>(Math.min(availableParallelism(), MOST_BUILDS_AT_ONCE));
  private readonly trials = new BuildQueue<Proof>(1);
  private readonly timeouts: Timeouts;
  private knownCommands: Commands | undefined;
  private koffi: Promise<Koffi> | undefined;
  private proof: Proof | undefined;
  /** Why nothing can be built here. */
  private failure: DeviceError | undefined;
  private readonly failuresByKey = new Map<string, DeviceError>();

  constructor(timeouts = TIMEOUTS) {
    this.timeouts = timeouts;
  }

  instructions(): InstructionSet {
    return instructionsOf(this.machine.cpu, this.machine.architecture);
  }

  async probe(): Promise<string> {
    if (this.failure) throw this.failure;
    const { compilerName } = this.proof ?? (await this.prove({}));
    const { faultOfCache } = this.libraries;
    return faultOfCache ? `${compilerName} (${faultOfCache}, so kernels run from a temporary one)` : compilerName;
  }

  async find(source: string): Promise<Library | undefined> {
    try {
      const [entry] = this.libraries.entries(this.keyOf(source));
      if (!entry) return undefined;
      return load(await this.loadKoffi(), entry.path).library;
    } catch {
      return undefined;
    }
  }

  async build(source: string, options: BuildOptions = {}): Promise<Library> {
    options.signal?.throwIfAborted();
    const key = this.keyOf(source);
    const koffi = await this.loadKoffi();
    const cached = this.fromCache(koffi, key);
    if (cached) return cached;
    this.throwKnownFailure(key);
    return this.queue.run(key, (signal) => this.buildInTurn(source, key, signal), options);
  }

  /** Unlike `find`, this copies an entry out of a cache that allows no execution. */
  private fromCache(koffi: Koffi, key: string): Library | undefined {
    for (const { bytes } of this.libraries.entries(key)) {
      try {
        return this.libraries.install(koffi, key, bytes).library;
      } catch {
        // A new build either does better or finds the reason.
      }
    }
    return undefined;
  }

  private async buildInTurn(source: string, key: string, signal: AbortSignal): Promise<Library> {
    // While this build waited, another process may have done it, or another build may have found the compiler broken.
    const cached = this.fromCache(await this.loadKoffi(), key);
    if (cached) return cached;
    this.throwKnownFailure(key);
    try {
      return await this.buildWithWorkingFlags(source, signal);
    } catch (error) {
      if (error instanceof DeviceError) this.failuresByKey.set(key, error);
      throw error;
    }
  }

  private async buildWithWorkingFlags(source: string, signal: AbortSignal): Promise<Library> {
    const assumed = this.proof?.flags ?? this.commands().choices[0];
    try {
      return (await this.buildWith(assumed, source, this.timeouts.buildMs, signal)).library;
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      const { flags } = await this.prove({ inBackground: true, signal });
      if (flags === assumed) throw error;
      return (await this.buildWith(flags, source, this.timeouts.buildMs, signal)).library;
    }
  }

  private async buildWith(flags: Flags, source: string, timeoutMs: number, signal: AbortSignal): Promise<Loaded> {
    const { compiler } = this.commands();
    const koffi = await this.loadKoffi();
    const bytes = await compile({ compiler, flags, source, timeoutMs, signal });
    return this.libraries.install(koffi, this.keyOf(source), bytes);
  }

  private async prove(options: BuildOptions): Promise<Proof> {
    if (this.failure) throw this.failure;
    try {
      this.proof = await this.trials.run("trial", (signal) => this.tryEachChoice(signal), options);
      return this.proof;
    } catch (error) {
      if (error instanceof DeviceError) this.failure = error;
      throw error;
    }
  }

  private async tryEachChoice(signal: AbortSignal): Promise<Proof> {
    let refusal: Refusal | undefined;
    for (const flags of this.commands().choices) {
      try {
        const { handle } = await this.buildWith(flags, TRIAL_SOURCE, this.timeouts.trialMs, signal);
        return { flags, compilerName: runTrial(handle) };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusal = error;
      }
    }
    // The last flags are the plainest, so their complaint is the one that matters.
    throw refusal;
  }

  private throwKnownFailure(key: string): void {
    const failure = this.failure ?? this.failuresByKey.get(key);
    if (failure) throw failure;
  }

  private keyOf(source: string): string {
    const { compiler, choices } = this.commands();
    const { system, architecture, cpu } = this.machine;
    return digestOf(JSON.stringify([source, compiler.identity, choices, system, architecture, cpu.identity]));
  }

  private commands(): Commands {
    if (this.knownCommands) return this.knownCommands;
    if (this.failure) throw this.failure;
    try {
      const compiler = findCompiler();
      this.knownCommands = { compiler, choices: flagChoices(compiler, this.machine) };
      return this.knownCommands;
    } catch (error) {
      if (error instanceof DeviceError) this.failure = error;
      throw error;
    }
  }

  private loadKoffi(): Promise<Koffi> {
    this.koffi ??= loadKoffi();
    return this.koffi;
  }
}
