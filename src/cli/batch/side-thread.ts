// Much of a batch keeps only one core busy, above all its tables and plots. So a second thread makes those while the first
// draws the planes. It writes nothing and reports no errors: the first thread writes its bytes, and does again whatever
// failed. There is only one, since a solver may need much memory.

import { parentPort, Worker, workerData } from "node:worker_threads";
import { collect } from "../../figure/formats/bytes.ts";
import { createToolkit } from "../../figure/formats/toolkit.ts";
import { Backends } from "../../kernel/backends/backends.ts";
import { nodeAssets } from "../../platform/node/assets.ts";
import type { Format } from "../../platform/node/outputs.ts";
import { nodePlatform } from "../../platform/node/platform.ts";
import { type Composition, Layered } from "../../scene/layers.ts";
import type { Scene } from "../../scene/scene.ts";
import { type SolvedFiles, solvedFiles } from "./solved-files.ts";

/** A composition with only the scenes of its layers, which is what can be sent. */
interface PlainComposition extends Omit<Composition, "page" | "planes"> {
  readonly page: readonly Scene[];
  readonly planes: readonly (readonly Scene[])[];
}

function plain(composition: Composition): PlainComposition {
  const scenesOf = ({ layers }: Layered): Scene[] => layers.map(({ scene }) => scene);
  return { ...composition, page: scenesOf(composition.page), planes: composition.planes.map(scenesOf) };
}

function revived(composition: PlainComposition): Composition {
  const layeredOf = (scenes: readonly Scene[]): Layered =>
    new Layered(scenes.map((scene) => ({ scene, locate: (error) => error })));
  return { ...composition, page: layeredOf(composition.page), planes: composition.planes.map(layeredOf) };
}

interface Orders {
  readonly offers: readonly PlainComposition[];
  readonly formats: readonly Format[];
  /** It counts the offers that either thread has taken. The side thread thus never waits for the other, which may be busy. */
  readonly taken: Int32Array;
}

/** What became of an offer. There are no files if the side thread could not make them. */
export interface Delivery {
  readonly job: number;
  readonly files: SolvedFiles | undefined;
}

type Message = { readonly share: number } | { readonly offer: number; readonly files: SolvedFiles | undefined };

/** Multiprecision makes much short-lived garbage, which costs less to collect from a large nursery. */
const NURSERY_MEGABYTES = 96;

export class SideThread {
  /** What has come and is yet to be picked up. */
  readonly deliveries: Delivery[] = [];
  /** The share of its current job that is done. */
  share = 0;
  private readonly jobs: readonly number[];
  /** The jobs that have been neither delivered nor taken back. */
  private readonly open: Set<number>;
  private readonly taken = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly worker: Worker;

  /** The offers are by the numbers of their jobs. It throws where threads are not allowed. */
  constructor(offers: ReadonlyMap<number, Composition>, formats: readonly Format[], onNews: () => void) {
    this.jobs = [...offers.keys()];
    this.open = new Set(this.jobs);
    const orders: Orders = { offers: [...offers.values()].map(plain), formats, taken: this.taken };
    // The thread runs this very command, which has all the code that it needs.
    const { url } = import.meta;
    this.worker = new Worker(new URL(url), {
      argv: ["batch", "--out", "."],
      execArgv: [],
      workerData: { orders },
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
    this.worker.on("message", (message: Message) => {
      this.share = "share" in message ? message.share : 0;
      if ("offer" in message) this.deliver(this.jobs[message.offer], message.files);
      onNews();
    });
    // An error ends the thread, and whatever it has not delivered then comes back.
    this.worker.on("error", () => undefined);
    this.worker.on("exit", () => {
      for (const job of this.open) this.deliver(job, undefined);
      onNews();
    });
  }

  /** The next job that the side thread has not begun, which it will then leave alone. */
  takeBack(): number | undefined {
    const job = this.jobs.at(Atomics.add(this.taken, 0, 1));
    return job !== undefined && this.open.delete(job) ? job : undefined;
  }

  stop(): void {
    this.worker.removeAllListeners("message").removeAllListeners("exit");
    void this.worker.terminate();
  }

  private deliver(job: number, files: SolvedFiles | undefined): void {
    if (this.open.delete(job)) this.deliveries.push({ job, files });
  }
}

export const isSideThread = (): boolean => workerData?.orders !== undefined;

/** Progress is told in steps of at least this. */
const LEAST_STEP = 0.01;

/** What the command does on the side thread. */
export async function workOnSide(): Promise<void> {
  const { offers, formats, taken }: Orders = workerData.orders;
  // A long table may use all the cores, since the planes may end first. A plot is not worth more threads for painting.
  const studio = { backends: new Backends(nodePlatform), toolkit: createToolkit(nodeAssets) };
  const tell = (message: Message): void => parentPort?.postMessage(message);
  let told = 0;
  const onProgress = (share: number): void => {
    if (Math.abs(share - told) < LEAST_STEP) return;
    told = share;
    tell({ share });
  };
  const filesOf = async (offer: PlainComposition): Promise<SolvedFiles> => {
    const { contents, warnings } = await solvedFiles(studio, revived(offer), formats, { onProgress });
    const whole: Uint8Array[][] = [];
    for (const chunks of contents) whole.push([await collect(chunks)]);
    return { contents: whole, warnings };
  };
  while (true) {
    const offer = Atomics.add(taken, 0, 1);
    if (offer >= offers.length) return;
    tell({ offer, files: await filesOf(offers[offer]).catch(() => undefined) });
  }
}
