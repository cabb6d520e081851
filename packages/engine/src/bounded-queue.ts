import { Notifier } from '@weir/core';

/** Even an item with no data takes memory. */
const ITEM_OVERHEAD = 1024;

/** A queue between many producers and one consumer that makes producers wait when it holds enough bytes. */
export class BoundedQueue<T> {
  readonly #items: { item: T; bytes: number }[] = [];
  readonly #changed = new Notifier();
  #bytes = 0;

  constructor(private readonly maxBytes: number) {}

  get isEmpty(): boolean {
    return this.#items.length === 0;
  }

  /** Adds the item at once, and resolves when there is room for more. */
  async push(item: T, bytes: number, signal: AbortSignal): Promise<void> {
    this.#items.push({ item, bytes: bytes + ITEM_OVERHEAD });
    this.#bytes += bytes + ITEM_OVERHEAD;
    this.#changed.notify();
    while (this.#bytes >= this.maxBytes && !signal.aborted) await this.#changed.wait(signal);
  }

  /** The oldest item, or undefined if the time runs out or the signal aborts while the queue is empty. */
  async take(signal: AbortSignal, timeoutMs: number): Promise<T | undefined> {
    if (this.isEmpty) await this.#changed.wait(signal, timeoutMs);
    const entry = this.#items.shift();
    this.#bytes -= entry?.bytes ?? 0;
    this.#changed.notify();
    return entry?.item;
  }
}
