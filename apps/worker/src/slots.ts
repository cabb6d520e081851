import { availableParallelism, freemem } from 'node:os';

const MOST_DYNAMIC = 256;
/** What has to stay free after a thread is added. */
const SPARE_MEMORY_BYTES = 512 * 1024 * 1024;
const BUSIEST_SHARE = 0.75;

/**
 * Says whether a worker can take on one more thread. With a fixed number, that is all there is to it. Otherwise it
 * always takes one for each core, and more while it has CPU and memory to spare, as it has when its splits mostly wait.
 */
export class Slots {
  readonly #cores = availableParallelism();
  #measuredAt = performance.now();
  #cpuBefore = process.cpuUsage();
  /** A new thread shows in the measurements only later, so few are added between two of them. */
  #extra = 0;

  constructor(private readonly fixed: number | undefined) {}

  /** Called about once a second. */
  measure(): void {
    const { user, system } = process.cpuUsage(this.#cpuBefore);
    const share = (user + system) / 1000 / (performance.now() - this.#measuredAt) / this.#cores;
    // The first of these knows a container's limit, and the second what the system could free.
    const limit = process.constrainedMemory() || Infinity;
    const freeBytes = Math.min(limit - process.memoryUsage.rss(), freemem());
    this.#extra = share < BUSIEST_SHARE && freeBytes > SPARE_MEMORY_BYTES ? this.#cores : 0;
    [this.#measuredAt, this.#cpuBefore] = [performance.now(), process.cpuUsage()];
  }

  /** Counts the thread as added if it says yes. */
  admit(running: number): boolean {
    if (this.fixed !== undefined) return running < this.fixed;
    return running < this.#cores || (running < MOST_DYNAMIC && this.#extra-- > 0);
  }
}
