import { bufferFull } from './refusals.js';

/** Bytes that one request or frame holds, until it is disposed of. */
export interface Reservation extends Disposable {
  /** Throws a 429 if there is no room. */
  readonly take: (bytes: number) => void;
}

/** Bounds the records in memory: in all, and for each stream, so that a stuck one leaves room for the others. */
export class ByteBudget {
  readonly #byStream = new Map<string, number>();
  #used = 0;

  constructor(
    private readonly total: number,
    private readonly perStream: number,
  ) {}

  reserve(stream: string): Reservation {
    let held = 0;
    const add = (bytes: number): void => {
      held += bytes;
      this.#used += bytes;
      const own = (this.#byStream.get(stream) ?? 0) + bytes;
      if (own === 0) this.#byStream.delete(stream);
      else this.#byStream.set(stream, own);
    };
    return {
      take: (bytes) => {
        if (this.#used + bytes > this.total || (this.#byStream.get(stream) ?? 0) + bytes > this.perStream)
          throw bufferFull();
        add(bytes);
      },
      [Symbol.dispose]: () => {
        add(-held);
      },
    };
  }
}
