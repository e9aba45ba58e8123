import type { Platform, Thread } from "../platform.ts";

interface Member {
  readonly thread: Thread;
  /** How many questions it has yet to answer. */
  waiting: number;
}

/** A thread that dies is replaced so many times. A page's security policy or Node's permissions may forbid them all. */
const REPLACEMENTS = 3;

/** At most a thread for each core, started when first needed and kept for later work. An idle one lets the program end. */
export class ThreadPool {
  private readonly platform: Platform;
  private readonly script: string;
  private readonly members: Member[] = [];
  private failures = 0;
  private isStopped = false;

  constructor(platform: Platform, script: string) {
    this.platform = platform;
    this.script = script;
  }

  get hasThreads(): boolean {
    return this.members.length > 0;
  }

  /** A thread takes as long to start as a kernel to compile, so the two are best done at once. */
  startAll(): void {
    try {
      while (this.isUsable && this.members.length < this.platform.cores) this.start();
    } catch {
      this.failures = Infinity;
    }
  }

  /** A thread's answer. If there is none, the work is done by `instead`, where a fault of its own will recur. */
  async ask<T>(message: unknown, transfer: ArrayBuffer[], instead: () => T | Promise<T>): Promise<T> {
    if (!this.isUsable) return instead();
    let member: Member | undefined;
    try {
      member = this.leastBusy();
      member.waiting++;
      const reply = await member.thread.ask(message, transfer);
      member.waiting--;
      return reply as T;
    } catch {
      if (member) this.dismiss(member);
      else this.failures++;
      return instead();
    }
  }

  /** Ends every thread at once, whatever it is doing, and starts no more. */
  stop(): void {
    this.isStopped = true;
    for (const { thread } of this.members.splice(0)) thread.stop();
  }

  private get isUsable(): boolean {
    return !this.isStopped && this.failures <= REPLACEMENTS;
  }

  /** Each of a dead thread's questions fails, but it counts once. */
  private dismiss(member: Member): void {
    const index = this.members.indexOf(member);
    if (index < 0) return;
    this.failures++;
    this.members.splice(index, 1);
    member.thread.stop();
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
