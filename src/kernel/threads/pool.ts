import type { Platform, Thread } from "../platform.ts";

interface Member {
  readonly thread: Thread;
  waiting: number;
}

/** A thread that dies is replaced so many times. A page's security policy or Node's permissions may forbid them all. */
const REPLACEMENTS = 3;

/** A thread for each core, started when first needed and kept for later renders. */
export class ThreadPool {
  private readonly platform: Platform;
  private readonly script: string;
  private readonly members: Member[] = [];
  private failures = 0;

  constructor(platform: Platform, script: string) {
    [this.platform, this.script] = [platform, script];
  }

  /** A thread takes as long to start as a kernel to compile, so the two are best done at once. */
  startAll(): void {
    try {
      while (!this.hasFailed && this.members.length < this.platform.cores) this.start();
    } catch {
      this.failures = Infinity;
    }
  }

  /** A thread's answer. If there is none, the work is done by `instead`, where a fault of its own will recur. */
  async ask<T>(message: unknown, transfer: ArrayBuffer[], instead: () => T | Promise<T>): Promise<T> {
    if (this.hasFailed) return instead();
    let member: Member | undefined;
    try {
      member = this.leastBusy();
      member.waiting++;
      const reply = await member.thread.ask(message, transfer);
      member.waiting--;
      return reply as T;
    } catch {
      this.dismiss(member);
      return instead();
    }
  }

  private get hasFailed(): boolean {
    return this.failures > REPLACEMENTS;
  }

  /** Each of a dead thread's questions fails, but it counts once. */
  private dismiss(member: Member | undefined): void {
    if (member && !this.members.includes(member)) return;
    this.failures++;
    if (member) this.members.splice(this.members.indexOf(member), 1)[0].thread.stop();
  }

  private leastBusy(): Member {
    const [least] = this.members.toSorted((a, b) => a.waiting - b.waiting);
    if (least && (least.waiting === 0 || this.members.length >= this.platform.cores)) return least;
    return this.start();
  }

  private start(): Member {
    const member = { thread: this.platform.startThread(this.script), waiting: 0 };
    this.members.push(member);
    return member;
  }
}
