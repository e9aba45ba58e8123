// Memory that threads write pixels into. The engine does not count shared memory as garbage to be collected, and a thread
// may hold on to a block long after its last use. So blocks are used again, which also saves the cost of fresh pages.

/** Free blocks are kept up to this size in all. */
const KEPT_BYTES = 2 ** 27;

/** The allocator would fill a smaller buffer with zeros, where it maps a larger one without touching it. */
const LEAST_BALLAST = 2 ** 25;

interface Memory {
  readonly block: SharedArrayBuffer;
  /** It is never touched, so it takes no pages. It only tells the collector how much there is to gain. */
  readonly ballast?: ArrayBuffer;
  readonly wasReturned?: boolean;
}

const free: Memory[] = [];
const leases = new WeakMap<ArrayBufferLike, Memory>();
/** The bytes that have been leased since the last ballast. */
let unweighed = 0;
let collected: FinalizationRegistry<SharedArrayBuffer> | undefined;

/** A page can share memory only if it is isolated from other origins. */
export const canShareMemory = (): boolean => typeof SharedArrayBuffer === "function";

export const isShared = ({ buffer }: ArrayBufferView): boolean =>
  canShareMemory() && buffer instanceof SharedArrayBuffer;

/** At least so many bytes, with anything in them. They are taken back once no array on this thread refers to them. */
export function leaseSharedMemory(bytes: number): SharedArrayBuffer {
  const fitting = free.findIndex(({ block }) => block.byteLength >= bytes && block.byteLength <= 2 * bytes);
  const memory: Memory = fitting >= 0 ? free.splice(fitting, 1)[0] : { block: new SharedArrayBuffer(bytes) };
  // Memory that was handed back has been weighed. New ballast each time would keep the collector running.
  const { block } = memory;
  const ballast = memory.wasReturned ? memory.ballast : ballastFor(bytes);
  // The clone is another object for the same memory, so that it can be collected while the block lives on.
  const lease = structuredClone(block);
  leases.set(lease, { block, ballast });
  collected ??= new FinalizationRegistry((block) => keep({ block }));
  collected.register(lease, block, lease);
  return lease;
}

/** Gives a large ballast now and then, in place of a small one each time. */
function ballastFor(bytes: number): ArrayBuffer | undefined {
  unweighed += bytes;
  if (unweighed < LEAST_BALLAST) return undefined;
  const ballast = new ArrayBuffer(unweighed);
  unweighed = 0;
  return ballast;
}

type Values = Int8Array | Uint8Array | Int32Array;

function arrayLike(array: Values, buffer: ArrayBufferLike): Values {
  if (array instanceof Int32Array) return new Int32Array(buffer, 0, array.length);
  return array instanceof Int8Array ? new Int8Array(buffer, 0, array.length) : new Uint8Array(buffer, 0, array.length);
}

/** A copy that is cheap to send to a thread. A view of memory that is not shared would take all of its buffer along. */
export function copyForThreads<Given extends Values>(array: Given): Given {
  const { byteLength } = array;
  const copy = arrayLike(array, canShareMemory() ? leaseSharedMemory(byteLength) : new ArrayBuffer(byteLength));
  copy.set(array);
  return copy as Given;
}

/** Takes an array's memory back at once. No thread may use any array in it afterwards. */
export function returnSharedMemory({ buffer }: ArrayBufferView): void {
  const lease = leases.get(buffer);
  if (!lease) return;
  leases.delete(buffer);
  collected?.unregister(buffer);
  keep({ ...lease, wasReturned: true });
}

function keep(memory: Memory): void {
  free.push(memory);
  while (free.reduce((sum, { block }) => sum + block.byteLength, 0) > KEPT_BYTES) free.shift();
}
