// Memory that threads write pixels into. The engine does not count shared memory as garbage to be collected, and a thread
// may hold on to a block long after its last use. So blocks are used again, which also saves the cost of fresh pages.

/** Free blocks are kept up to this size in all. */
const KEPT_BYTES = 2 ** 27;

const free: SharedArrayBuffer[] = [];
const leases = new WeakMap<ArrayBufferLike, { readonly block: SharedArrayBuffer; readonly ballast: ArrayBuffer }>();
let collected: FinalizationRegistry<SharedArrayBuffer> | undefined;

/** A page can share memory only if it is isolated from other origins. */
export const canShareMemory = (): boolean => typeof SharedArrayBuffer === "function";

export const isShared = ({ buffer }: ArrayBufferView): boolean =>
  canShareMemory() && buffer instanceof SharedArrayBuffer;

/** At least so many bytes, with anything in them. They are taken back once no array on this thread refers to them. */
export function leaseSharedMemory(bytes: number): SharedArrayBuffer {
  const fitting = free.findIndex(({ byteLength }) => byteLength >= bytes && byteLength <= 2 * bytes);
  const block = fitting >= 0 ? free.splice(fitting, 1)[0] : new SharedArrayBuffer(bytes);
  // The clone is another object for the same memory, so that it can be collected while the block lives on.
  const lease = structuredClone(block);
  // The ballast is never touched, so it takes no pages. It only tells the collector how much there is to gain.
  leases.set(lease, { block, ballast: new ArrayBuffer(bytes) });
  collected ??= new FinalizationRegistry(keep);
  collected.register(lease, block, lease);
  return lease;
}

/** Takes an array's memory back at once. No thread may use any array in it afterwards. */
export function returnSharedMemory({ buffer }: ArrayBufferView): void {
  const lease = leases.get(buffer);
  if (!lease) return;
  leases.delete(buffer);
  collected?.unregister(buffer);
  keep(lease.block);
}

function keep(block: SharedArrayBuffer): void {
  free.push(block);
  while (free.reduce((sum, { byteLength }) => sum + byteLength, 0) > KEPT_BYTES) free.shift();
}
