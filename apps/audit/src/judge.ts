import { type Range, RangeSet } from '@weir/core';
import { type AuditQuery, Hop, type Verdict } from '@weir/protocol';
import type { Cell, Sum } from './cells.js';

/** One batch that the queue holds. */
export interface Queued {
  readonly start: number;
  readonly end: number;
  readonly count: number;
}

/** What is known of where a cell's records were while the queue was being looked through. */
export interface Whereabouts {
  /** The cell as it was before that, if it was unsettled then. Anything that entered since is on its way. */
  readonly before: Cell | undefined;
  readonly sentUpTo: number;
  readonly queued: readonly Queued[];
}

/** What became of the records that a sink does not hold exactly once. */
interface Difference {
  readonly inFlight: number;
  readonly missing: number;
  readonly duplicated: number;
  readonly beforeSink: number;
  readonly missingRanges: readonly Range[];
}

export interface Finding extends Difference {
  readonly cell: Cell;
  readonly verdict: Verdict;
}

type Sink = AuditQuery['sinks'][number];

const NO_DIFFERENCE: Difference = { inFlight: 0, missing: 0, duplicated: 0, beforeSink: 0, missingRanges: [] };

/** Judges one cell for one sink. A range is in flight only if it was seen in a sender or in the queue. */
export function judge(cell: Cell, sink: Sink, whereabouts: Whereabouts): Finding {
  const [entered, committed] = [cell.entered(), cell.committed(sink.name)];
  // The sink is ahead of the first hop's report, which travels apart from the data.
  const unreported = committed.ranges.minus(entered.ranges).size > 0;
  let difference = NO_DIFFERENCE;
  if (entered.ranges.minus(committed.ranges).size > 0) difference = locate(cell, sink, whereabouts, unreported);
  else if (!unreported) difference = compare(entered, committed);

  let verdict: Verdict = unreported || difference.inFlight > 0 ? 'in_flight' : 'balanced';
  if (difference.duplicated > 0) verdict = 'duplicated';
  if (difference.missing > 0) verdict = 'missing';
  return { ...difference, cell, verdict };
}

/** For a sink that claims exactly the ranges that entered. */
function compare(entered: Sum, committed: Sum): Difference {
  const shortfall = entered.count - committed.count;
  if (shortfall < 0) return { ...NO_DIFFERENCE, duplicated: -shortfall };
  if (shortfall === 0 && entered.checksum === committed.checksum) return NO_DIFFERENCE;
  // With equal counts and unequal checksums, at least one record has taken the place of another.
  const missing = Math.max(1, shortfall);
  return { ...NO_DIFFERENCE, missing, duplicated: missing - shortfall, missingRanges: entered.ranges.toArray() };
}

/** For a sink that lacks some ranges: finds where each of them is. */
function locate(cell: Cell, sink: Sink, { before, sentUpTo, queued }: Whereabouts, unreported: boolean): Difference {
  const [entered, committed] = [cell.entered(), cell.committed(sink.name)];
  const outstanding = entered.ranges.minus(committed.ranges);
  // A sender sends in order, so it holds exactly what lies past its last acknowledgement.
  const heldFrom = cell.entry?.hop === Hop.dataproxyReceived ? Infinity : sentUpTo;
  const inSender = new RangeSet([[heldFrom, Infinity]]);
  // Starting from what is committed, a resend adds nothing.
  const found = new RangeSet(committed.ranges.toArray());
  let inQueue = 0;
  for (const { start, end, count } of queued) {
    if (found.gaps(start, end).length > 0 && start < heldFrom) inQueue += count;
    found.add(start, end);
  }
  const gone = (before?.entered().ranges ?? new RangeSet()).minus(found).minus(inSender);

  // What had left the queue before a sink was added was never meant for it. That ends with the first range it gets.
  const addedLater = sink.since !== undefined && cell.minute <= sink.since;
  const lost = addedLater ? gone.minus(new RangeSet([[0, found.toArray()[0]?.[0] ?? Infinity]])) : gone;
  const missingRanges = lost.toArray();

  if (entered.count === entered.ranges.size) {
    const duplicated = Math.max(0, committed.count - committed.ranges.size);
    const inFlight = outstanding.size - gone.size;
    return { inFlight, missing: lost.size, duplicated, beforeSink: gone.size - lost.size, missingRanges };
  }

  // Positions are bytes here, so the records in the ranges that are gone are those that were not found elsewhere.
  const shortfall = entered.count - committed.count;
  const held = outstanding.minus(inSender).size < outstanding.size ? entered.count - cell.sent().count : 0;
  const elsewhere = gone.size < outstanding.size ? inQueue + held : 0;
  const absent = gone.size === 0 ? 0 : Math.max(1, shortfall - elsewhere);
  // Where some of them predate the sink and some are lost, their bytes are all there is to divide them by.
  const missing = Math.ceil((absent * lost.size) / Math.max(1, gone.size));
  return {
    inFlight: Math.max(0, shortfall - absent),
    missing,
    duplicated: unreported ? 0 : Math.max(0, missing - shortfall),
    beforeSink: absent - missing,
    missingRanges,
  };
}
