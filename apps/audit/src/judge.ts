import { type Range, RangeSet } from '@weir/core';
import { Hop, type Verdict } from '@weir/protocol';
import type { Cell } from './cells.js';

/** What the queue holds of one cell, for one sink. */
export interface Queued {
  readonly ranges: RangeSet;
  /** Records that the sink has not committed. */
  count: number;
}

/** What is known of where a cell's records were while the queue was being looked through. */
export interface Whereabouts {
  /** The cell as it was before that, if it was unsettled then. Anything that entered since is on its way. */
  readonly before: Cell | undefined;
  readonly sentUpTo: number;
  readonly queued: Queued | undefined;
}

export interface Finding {
  readonly cell: Cell;
  readonly verdict: Verdict;
  readonly inFlight: number;
  readonly missing: number;
  readonly duplicated: number;
  readonly missingRanges: readonly Range[];
}

/** Judges one cell for one sink. A range is in flight only if it was seen in a sender or in the queue. */
export function judge(cell: Cell, sink: string, { before, sentUpTo, queued }: Whereabouts): Finding {
  const [entered, committed] = [cell.entered(), cell.committed(sink)];
  const outstanding = entered.ranges.minus(committed.ranges);
  // The sink is ahead of the first hop's report, which travels apart from the data.
  const unreported = committed.ranges.minus(entered.ranges).size > 0;
  const shortfall = entered.count - committed.count;
  const finding = {
    cell,
    inFlight: 0,
    missing: 0,
    duplicated: unreported ? 0 : Math.max(0, -shortfall),
    missingRanges: [],
  };

  if (outstanding.size === 0) {
    if (unreported) return { ...finding, verdict: 'in_flight' };
    if (shortfall < 0) return { ...finding, verdict: 'duplicated' };
    if (shortfall === 0 && entered.checksum === committed.checksum) return { ...finding, verdict: 'balanced' };
    // The sink claims every range, but not with the records that entered.
    return { ...finding, verdict: 'missing', missing: shortfall, missingRanges: entered.ranges.toArray() };
  }

  // A sender sends in order, so it holds exactly what lies past its last acknowledgement.
  const hasSender = cell.entry?.hop !== Hop.dataproxyReceived;
  const inSender = new RangeSet(hasSender ? [[sentUpTo, Infinity]] : []);
  const due = before?.entered().ranges ?? new RangeSet();
  const lost = due
    .minus(committed.ranges)
    .minus(inSender)
    .minus(queued?.ranges ?? new RangeSet());
  const open = Math.max(0, shortfall);
  if (lost.size === 0)
    return { ...finding, verdict: finding.duplicated > 0 ? 'duplicated' : 'in_flight', inFlight: open };

  let missing = open;
  if (entered.count === entered.ranges.size) missing = lost.size;
  else if (lost.size < outstanding.size) {
    // Positions are bytes here, so the records in the lost ranges are those that were not found elsewhere.
    const held = outstanding.minus(inSender).size < outstanding.size ? entered.count - cell.sent().count : 0;
    missing = Math.max(1, open - (queued?.count ?? 0) - held);
  }
  return {
    ...finding,
    verdict: 'missing',
    missing,
    inFlight: Math.max(0, open - missing),
    missingRanges: lost.toArray(),
  };
}
