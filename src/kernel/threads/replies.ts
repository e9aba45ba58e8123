/** The questions that a thread has yet to answer. It answers in order. */
export class Replies {
  private readonly waiting: { resolve(reply: unknown): void; reject(error: unknown): void }[] = [];
  private failure: { error: unknown } | undefined;

  get isIdle(): boolean {
    return this.waiting.length === 0;
  }

  expect(send: () => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure.error;
      send();
      this.waiting.push({ resolve, reject });
    });
  }

  receive(reply: unknown): void {
    this.waiting.shift()?.resolve(reply);
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }
}
