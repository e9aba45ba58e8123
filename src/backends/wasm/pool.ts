import type { TileFates } from "../engine.ts";
import type { Platform, Thread } from "../platform.ts";
import type { Request } from "./worker.ts";
import script from "./worker.ts?script";

interface Member {
  readonly thread: Thread;
  waiting: number;
}

/** A thread for each core, started when first needed and kept for later renders. */
export class ThreadPool {
  private readonly platform: Platform;
  private readonly members = new Set<Member>();

  constructor(platform: Platform) {
    this.platform = platform;
  }

  /** A thread takes as long to start as a kernel to compile, so the two are best done at once. */
  startAll(): void {
    while (this.members.size < this.platform.cores) this.start();
  }

  async run(request: Request): Promise<TileFates> {
    const member = this.leastBusy();
    member.waiting++;
    try {
      return (await member.thread.ask(request, request.tile.spare ? [request.tile.spare] : [])) as TileFates;
    } catch (error) {
      this.members.delete(member);
      throw error;
    } finally {
      member.waiting--;
    }
  }

  private leastBusy(): Member {
    const [least] = [...this.members].sort((a, b) => a.waiting - b.waiting);
    if (least && (least.waiting === 0 || this.members.size >= this.platform.cores)) return least;
    return this.start();
  }

  private start(): Member {
    const member = { thread: this.platform.startThread(script), waiting: 0 };
    this.members.add(member);
    return member;
  }
}
