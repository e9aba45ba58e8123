// WebAssembly is ready at once, and native code is several times faster but has to be built. Both give the same labels and
// counts, so work begins on the first and moves to the second between two tiles.

import { Recent } from "../../../recent.ts";
import type { Precision } from "../../compile/ir.ts";
import type { Engine, Engines, TileFates } from "../engine.ts";
import type { NativeBackend } from "../native/backend.ts";
import { codeKey, type Recipe } from "../recipe.ts";
import type { WasmBackend } from "../wasm/engine.ts";

/** Looking in the cache and loading a library on the threads pays for work of this length, in WebAssembly's time. */
const WORTH_LOOKING = 0.1;
/** Building pays once the work is this long, plus so much for each operation of the kernel. */
const WORTH_BUILDING = { seconds: 0.4, perOperation: 0.001 };
const KEPT_ACCOUNTS = 64;

/** What is known of one kernel, over all the planes that use it. Many short planes add up to work that pays. */
interface Account {
  /** The estimated time that it has spent in WebAssembly. */
  spent: number;
  looking?: Promise<void>;
  isBuilding?: boolean;
  isBuilt?: boolean;
}

/** The CPU, in whichever of its two back ends pays. */
export class FastestCpu {
  private readonly wasm: WasmBackend;
  private readonly native: NativeBackend;
  private readonly accounts = new Recent<Account>(KEPT_ACCOUNTS);

  constructor(wasm: WasmBackend, native: NativeBackend) {
    this.wasm = wasm;
    this.native = native;
  }

  async engines(recipe: Recipe, precision: Precision): Promise<Engines> {
    const slow = await this.wasm.engines(recipe, precision);
    // Only a lost GPU asks the CPU for df64.
    if (precision === "df64") return slow;
    const upgrade = new Upgrade(
      this.accounts.get(codeKey(recipe, precision), () => ({ spent: 0 })),
      WORTH_BUILDING.seconds + WORTH_BUILDING.perOperation * (await this.wasm.operations(recipe, precision)),
      {
        find: () => this.native.enginesIfBuilt(recipe, precision),
        build: () => this.native.engines(recipe, precision, { inBackground: true }),
      },
    );
    return { inline: upgrade.of(slow, "inline"), threaded: upgrade.of(slow, "threaded") };
  }
}

interface NativeSource {
  find(): Promise<Engines | undefined>;
  build(): Promise<Engines>;
}

/** Moves one pair of engines to native code. Whatever goes wrong with that, the work stays on WebAssembly. */
class Upgrade {
  private readonly account: Account;
  private readonly worthBuilding: number;
  private readonly source: NativeSource;
  private fast: Promise<Engines | undefined> | undefined;

  constructor(account: Account, worthBuilding: number, source: NativeSource) {
    this.account = account;
    this.worthBuilding = worthBuilding;
    this.source = source;
  }

  of(slow: Engines, width: keyof Engines): Engine {
    let latest = slow[width];
    return {
      ...slow[width],
      current: () => latest,
      expect: (seconds) => this.consider(this.account.spent + seconds),
      run: async (tile) => {
        const fast = (await this.nativeEngines())?.[width];
        const fates = await fast?.run(tile).catch(() => this.giveUp());
        latest = fast && fates ? fast : slow[width];
        if (fates) return fates;
        // A failed attempt may have taken the spare buffer with it.
        const result = await slow[width].run(fast ? { ...tile, spare: undefined } : tile);
        this.account.spent += iterationsIn(result) * slow[width].secondsPerIteration(tile.roots.length);
        void this.consider(this.account.spent);
        return result;
      },
    };
  }

  private async nativeEngines(): Promise<Engines | undefined> {
    if (!this.account.isBuilt) return undefined;
    this.fast ??= this.source.find().catch(() => undefined);
    return this.fast;
  }

  private giveUp(): undefined {
    this.account.isBuilt = false;
    return undefined;
  }

  /** Looks in the cache, and starts the compiler, as far as so much work pays for it. It does not wait for the compiler. */
  private async consider(seconds: number): Promise<void> {
    const { account, source } = this;
    const succeed = (engines: Engines | undefined): void => {
      account.isBuilt = engines !== undefined;
    };
    if (seconds < WORTH_LOOKING) return;
    account.looking ??= source.find().then(succeed, () => this.giveUp());
    await account.looking;
    if (account.isBuilt || account.isBuilding || seconds < this.worthBuilding) return;
    account.isBuilding = true;
    source.build().then(succeed, () => this.giveUp());
  }
}

function iterationsIn({ totals }: TileFates): number {
  let sum = 0;
  for (const { iterations } of totals?.values() ?? []) sum += iterations;
  return sum;
}
