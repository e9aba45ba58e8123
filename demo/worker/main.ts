import { faultOf, type Reply, type Request } from "./protocol.ts";
import { TASKS } from "./tasks.ts";

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });

addEventListener("message", async ({ data: { id, name, input } }: MessageEvent<Request>) => {
  const emit = (event: unknown, transfer?: Transferable[]): void => reply({ id, event }, transfer);
  try {
    reply({ id, result: await TASKS[name as keyof typeof TASKS](input as never, { emit }) });
  } catch (error) {
    reply({ id, fault: faultOf(error) });
  }
});
