import type { Platform, Thread } from "./platform.ts";

interface Member {
  readonly thread: Thread;
  waiting: number;
}

/** A thread for each core, started when first needed and kept for later renders. */
export class ThreadPool {
  private readonly platform: Platform;
  private readonly script: string;
  private readonly members: Member[] = [];
  /** A page's security policy or Node's permissions may forbid threads. */
  private hasFailed = false;

  constructor(platform: Platform, script: string) {
    [this.platform, this.script] = [platform, script];
  }

  /** A thread takes as long to start as a kernel to compile, so the two are best done at once. */
  startAll(): void {
    try {
      while (!this.hasFailed && this.members.length < this.platform.cores) this.start();
    } catch {
      this.hasFailed = true;
    }
  }

  /** A thread's answer. If there is none, the work is done by `instead`, where a fault of its own will recur. */
  async ask<T>(message: unknown, transfer: ArrayBuffer[], instead: () => T | Promise<T>): Promise<T> {
    try {
      if (this.hasFailed) return instead();
      const member = this.leastBusy();
      member.waiting++;
      return (await member.thread.ask(message, transfer).finally(() => member.waiting--)) as T;
    } catch {
      this.hasFailed = true;
      return instead();
    }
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
