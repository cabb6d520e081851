import { randomUUID } from 'node:crypto';
import { ConnectorError, type Fence, FencedError } from '@weir/core';

/** What a writer puts in the row `fence`: its epoch, and a token that tells it from an earlier one of that epoch. */
export class FenceHolder {
  readonly value: string;

  constructor(
    private readonly fence: Fence,
    private readonly table: string,
  ) {
    this.value = `${fence.epoch} ${randomUUID()}`;
  }

  /** Throws unless the row still holds this writer's value. */
  require(found: string | null | undefined): void {
    if (found === this.value) return;
    const epoch = parseInt(found ?? '', 10);
    if (epoch > this.fence.epoch) throw new FencedError(this.fence.epoch, epoch);
    const problem = `The checkpoint in ${this.table} was changed by someone else, and will be read again.`;
    throw new ConnectorError({ code: 'checkpoint_changed', problem, retryable: true });
  }
}
