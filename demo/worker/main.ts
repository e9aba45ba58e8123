// The script of every worker: it runs the task that a message names.

import { faultOf, type Reply, type Request } from "./protocol.ts";
import { TASKS } from "./tasks.ts";

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });

addEventListener("message", async ({ data: { id, name, input } }: MessageEvent<Request>) => {
  const emit = (event: unknown, transfer?: Transferable[]): void => reply({ id, event }, transfer);
  try {
    const task = TASKS[name as keyof typeof TASKS];
    const result = await task(input as never, { emit });
    reply({ id, result });
  } catch (error) {
    reply({ id, fault: faultOf(error) });
  }
});
