// Stands in for koffi, and runs a kernel that was built for ARM64 as a program under QEMU. See qemu-main.c.
import { execFileSync } from "node:child_process";

const bytesOf = (array) => Buffer.from(array?.buffer ?? [], array?.byteOffset, array?.byteLength);

function run(path, ...args) {
  const arrays = args.slice(0, -1).map(bytesOf);
  const lengths = bytesOf(Int32Array.from(arrays, ({ length }) => length));
  const output = execFileSync("qemu-aarch64", [path], {
    input: Buffer.concat([lengths, ...arrays]),
    maxBuffer: 2 ** 28,
  });
  let at = 0;
  for (const array of arrays) at += output.copy(array, 0, at, at + array.length);
}

export default {
  proto() {},
  pointer() {},
  load: (path) => ({
    // The program has its own room to work in.
    func: (name) => (name === "run" ? (...args) => run(path, ...args) : () => 0),
    unload() {},
  }),
};
