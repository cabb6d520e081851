/** The most that common file systems take. */
export const LONGEST_NAME_BYTES = 255;

export function percentEncoded(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** Tools that read folders of data pass over such names. */
export function isHidden(name: string): boolean {
  return name.startsWith('.') || name.startsWith('_');
}

export function timeStamp(): string {
  return new Date().toISOString().replace(/[-:.]/g, '');
}

/** Sorts by name as it does by number. */
export function padded(number: number): string {
  return String(number).padStart(6, '0');
}
