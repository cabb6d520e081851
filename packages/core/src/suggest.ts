import { distance } from 'fastest-levenshtein';

const MOST_LISTED = 12;

/** A sentence that offers the valid name nearest to a wrong one, or lists the names if none is near. */
export function suggest(wrong: string, valid: Iterable<string>): string {
  const ranked = [...valid]
    .map((name) => ({ name, edits: editsBetween(wrong, name) }))
    .sort((a, b) => a.edits - b.edits);
  const [nearest] = ranked;
  if (nearest === undefined) return 'There are none.';
  if (nearest.edits <= Math.max(2, Math.floor(wrong.length / 2))) return `Did you mean "${nearest.name}"?`;
  const names = ranked.slice(0, MOST_LISTED).map(({ name }) => `"${name}"`);
  return `Valid names, nearest first: ${names.join(', ')}${ranked.length > MOST_LISTED ? ', and more' : ''}.`;
}

/** How many characters must change to make one name of the other, whatever their case. */
export function editsBetween(wrong: string, name: string): number {
  return distance(wrong.slice(0, 200).toLowerCase(), name.toLowerCase());
}
