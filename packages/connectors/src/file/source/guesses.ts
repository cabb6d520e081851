import { type Logger, type TableSchema, typeName } from '@weir/core';

const MOST_WARNINGS = 10;
const MOST_TYPES = 40;

/** Gathers what was guessed about many files, to say each thing once. */
export class Guesses {
  readonly #files = new Map<string, Set<string>>();
  #warnings = 0;

  constructor(private readonly log: Logger) {}

  /** Passes on only the first few. */
  warn(message: string): void {
    if (++this.#warnings <= MOST_WARNINGS) this.log.warn(message);
  }

  note(file: string, guess: string, option: string): void {
    const text = `Guessed that ${guess}. The format's ${option} overrides this.`;
    this.#files.set(text, (this.#files.get(text) ?? new Set<string>()).add(file));
  }

  tell(inferred: TableSchema | undefined): void {
    for (const [text, [first = '', ...others]] of this.#files) {
      this.log.info(`${first}${others.length > 0 ? ` and ${others.length} more` : ''}: ${text}`);
    }
    if (this.#warnings > MOST_WARNINGS) this.log.warn(`${this.#warnings - MOST_WARNINGS} more warnings are left out.`);
    if (inferred === undefined) return;
    const types = inferred.columns.slice(0, MOST_TYPES).map(({ name, type }) => `${name} ${typeName(type)}`);
    const more = inferred.columns.length > MOST_TYPES ? `, and ${inferred.columns.length - MOST_TYPES} more` : '';
    this.log.info(`Inferred the columns ${types.join(', ')}${more}. The options types and schema override them.`);
  }
}
