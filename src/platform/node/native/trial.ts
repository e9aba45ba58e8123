import { DeviceError } from "../../../kernel/backends/engine.ts";
import { ANOTHER_COMPILER } from "./compile.ts";
import type { Handle } from "./koffi.ts";

/** The least that a kernel asks of a compiler: vector extensions, and a product that is rounded before it is added. */
export const TRIAL_SOURCE = `
typedef double Pair __attribute__((vector_size(16)));

double multiply_add(double a, double b, double c) {
  Pair sum = (Pair){a, b} * (Pair){b, a} + (Pair){c, c};
  return sum[0] + sum[1];
}

#define TEXT(x) #x
#define VERSION(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *compiler_name(void) {
#if defined __apple_build_version__
  return "Apple clang " VERSION(__clang_major__, __clang_minor__, __clang_patchlevel__);
#elif defined __clang__
  return "clang " VERSION(__clang_major__, __clang_minor__, __clang_patchlevel__);
#else
  return "gcc " VERSION(__GNUC__, __GNUC_MINOR__, __GNUC_PATCHLEVEL__);
#endif
}
`;

/** (1 + e)(1 - e) rounds to 1 for this e, unless the product is fused with the sum that follows. */
const SMALL = 2 ** -30;

/** Runs the trial's library, and gives the name of its compiler. Throws a `DeviceError`. */
export function runTrial(handle: Handle): string {
  const name = String(functionOf(handle, "const char *compiler_name()")());
  const multiplyAdd = functionOf(handle, "double multiply_add(double, double, double)");
  if (multiplyAdd(2, 3, 4) === 20 && multiplyAdd(1 + SMALL, 1 - SMALL, -1) === 0) return name;
  throw new DeviceError(`${name} does not round each operation as it is told to; ${ANOTHER_COMPILER}`);
}

function functionOf(handle: Handle, prototype: string): ReturnType<Handle["func"]> {
  try {
    return handle.func(prototype);
  } catch (cause) {
    throw new DeviceError(`the compiler's libraries export no functions; ${ANOTHER_COMPILER}`, { cause });
  }
}
