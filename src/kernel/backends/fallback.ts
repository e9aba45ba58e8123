import { DeviceError, type Engine, type Whereabouts, whereaboutsOf } from "./engine.ts";

/** A message is a reason, a semicolon and advice. The advice is left out, since the CPU has taken over already. */
export function takeoverWarning(error: DeviceError): string {
  const [reason] = error.message.split(";");
  return `the CPU took over, since ${reason}`;
}

/** Once a GPU has failed for good, its tiles go to the spare engine, and it describes itself as that one. */
export function withFallback(gpu: Engine, createSpare: () => Promise<Engine>): Engine {
  let spare: Promise<Engine> | undefined;
  let current = (): Whereabouts => gpu;
  const takeOver = async (error: DeviceError): Promise<Engine> => {
    const cpu = await createSpare();
    current = () => {
      const { backend, device } = whereaboutsOf(cpu);
      return { backend, device, warning: takeoverWarning(error) };
    };
    return cpu;
  };
  return {
    ...gpu,
    current: () => current(),
    async run(tile) {
      try {
        if (!spare) return await gpu.run(tile);
      } catch (error) {
        if (!(error instanceof DeviceError)) throw error;
        spare ??= takeOver(error);
      }
      return (await spare).run(tile);
    },
  };
}
