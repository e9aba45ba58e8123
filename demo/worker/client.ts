import { type Channel, faultOf, type Reply, type Request } from "./protocol.ts";
import type { TASKS } from "./tasks.ts";

type Tasks = typeof TASKS;
type EventOf<Name extends keyof Tasks> =
  Parameters<Tasks[Name]> extends [unknown, Channel<infer Event>] ? Event : never;

interface Call {
  resolve(result: never): void;
  reject(fault: unknown): void;
  onEvent?(event: never): void;
}

/** A worker that starts when first asked, and again after it has died. Calls reject with a `Fault`. */
export class WorkerClient {
  private readonly name: string;
  private worker: Worker | undefined;
  private readonly calls = new Map<number, Call>();
  private nextId = 0;

  constructor(name: string) {
    this.name = name;
  }

  call<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    onEvent?: (event: EventOf<Name>) => void,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const request: Request = { id: this.nextId++, name, input };
    return new Promise((resolve, reject) => {
      this.calls.set(request.id, { resolve, reject, onEvent });
      this.start().postMessage(request);
    });
  }

  start(): Worker {
    if (!this.worker) {
      this.worker = new Worker(new URL("./main.ts", import.meta.url), { type: "module", name: this.name });
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
      this.worker.onerror = ({ message }) => this.stop(`a worker failed: ${message || "its script did not load"}`);
    }
    return this.worker;
  }

  stop(reason: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.calls.values()) reject(faultOf(new Error(reason)));
    this.calls.clear();
  }

  private receive(reply: Reply): void {
    const call = this.calls.get(reply.id);
    if ("event" in reply) {
      call?.onEvent?.(reply.event as never);
      return;
    }
    this.calls.delete(reply.id);
    if ("fault" in reply) call?.reject(reply.fault);
    else call?.resolve(reply.result as never);
  }
}

// The workers are apart, so that reading a formula never waits for a picture, nor a picture for an orbit.

/** Draws the panes. */
export const painter = new WorkerClient("painter");
/** Reads, checks and writes scenes. */
export const reader = new WorkerClient("reader");
/** Follows orbits, and finds the points to mark. */
export const follower = new WorkerClient("follower");
/** Draws a download. Cancelling ends this worker, whatever it is in the middle of. */
export const publisher = new WorkerClient("publisher");
