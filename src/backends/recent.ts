/** Remembers the last few things made, such as compiled kernels by their code. */
export class Recent<T> {
  private readonly entries = new Map<string, T>();
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: string, make: () => T): T {
    const value = this.entries.get(key) ?? make();
    this.entries.delete(key);
    this.entries.set(key, value);
    for (const oldest of this.entries.keys()) if (this.entries.size > this.capacity) this.entries.delete(oldest);
    return value;
  }
}
