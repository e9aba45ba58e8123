/** Remembers the last few things made, such as compiled kernels by their code. */
export class Recent<T> {
  private readonly entries = new Map<string, T>();
  private readonly capacity: number;
  private readonly release: ((value: T) => void) | undefined;

  constructor(capacity: number, release?: (value: T) => void) {
    this.capacity = capacity;
    this.release = release;
  }

  get(key: string, make: () => T): T {
    const value = this.entries.get(key) ?? make();
    this.entries.delete(key);
    this.entries.set(key, value);
    for (const [oldest, forgotten] of this.entries) {
      if (this.entries.size <= this.capacity) break;
      this.entries.delete(oldest);
      this.release?.(forgotten);
    }
    return value;
  }
}
