import { quote, RecordError } from '../errors.js';

export function badValue(text: string, why: string): RecordError {
  return new RecordError('bad_value', `${quote(text)} ${why}.`);
}
