/** Warnings about the machine rather than a scene. Each is given out once, however many planes meet it. */
export class Notices {
  private readonly known = new Set<string>();
  private readonly waiting: string[] = [];

  add(notice: string): void {
    if (!this.known.has(notice)) this.waiting.push(notice);
    this.known.add(notice);
  }

  take(): string[] {
    return this.waiting.splice(0);
  }
}
