import { quote, RecordError } from '../errors.js';

export function badValue(text: string, why: string): RecordError {
  return new RecordError('bad_value', `${quote(text)} ${why}.`);
}

/** For text that has two readings, which an option would choose between. */
export function ambiguousValue(text: string, why: string): RecordError {
  return new RecordError('ambiguous_value', `${quote(text)} is ambiguous: ${why}.`);
}
