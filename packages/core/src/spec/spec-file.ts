import * as yaml from 'yaml';
import type { Registry } from '../connector/registry.js';
import { asSentence, messageOf, UsageError } from '../errors.js';
import { checkResources } from './check.js';
import { describeProblem, type Path, type Problem } from './problems.js';
import type { Resource } from './resources.js';
import { expandVariables, type Variables } from './variables.js';

export interface FileProblem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export function describeFileProblem({ file, line, column, message }: FileProblem): string {
  return `${file}:${line}:${column}: ${message}`;
}

export class SpecFileError extends UsageError {
  constructor(readonly problems: readonly FileProblem[]) {
    super({ code: 'invalid_spec', problem: problems.map(describeFileProblem).join('\n') });
  }
}

/** A Weir YAML file, which can tell the line of anything in it. */
export class SpecFile {
  readonly #lines = new yaml.LineCounter();
  readonly #documents: yaml.Document.Parsed[];
  readonly #expanded = new Set<yaml.Scalar>();
  readonly #unset = new Map<yaml.Scalar, string[]>();

  /** Throws a SpecFileError if the text is not YAML. */
  constructor(
    readonly name: string,
    text: string,
    variables: Variables,
  ) {
    // Without prettyErrors, a message never quotes the lines around it, which may hold a password.
    const documents = yaml.parseAllDocuments(text, { lineCounter: this.#lines, prettyErrors: false, merge: true });
    const errors = documents.flatMap((document) => [...document.errors, ...document.warnings]);
    if (errors.length > 0) {
      throw new SpecFileError(
        errors.map((error) => this.#at(error.pos[0], `Not valid YAML: ${asSentence(error.message)}`)),
      );
    }
    this.#documents = documents.filter(({ contents }) => !(yaml.isScalar(contents) && contents.value === null));
    if (this.#documents.length === 0) {
      throw new SpecFileError([this.#at(0, 'The file is empty. Declare a datasource, a group or a stream.')]);
    }
    // Variables are filled in after parsing, so that a value can never change the file's structure.
    for (const document of this.#documents) {
      yaml.visit(document, { Scalar: (key, node) => void (key !== 'key' && this.#prepare(node, variables)) });
    }
  }

  /** The documents as plain values, unchecked. */
  values(): unknown[] {
    return this.#documents.map((document): unknown => {
      try {
        const value: unknown = document.toJS();
        JSON.stringify(value); // Fails on an alias that contains itself.
        return value;
      } catch (error) {
        throw new SpecFileError([this.#at(document.range[0], asSentence(messageOf(error).split('\n')[0] ?? ''))]);
      }
    });
  }

  /** The file's resources. Throws a SpecFileError with every mistake. */
  resources(registry: Registry): Resource[] {
    let problems = checkResources(this.values(), registry);
    if (problems.filter((problem) => this.#retype(problem)).length > 0)
      problems = checkResources(this.values(), registry);
    const unset = [...this.#unset].flatMap(([node, names]) =>
      names.map((name) =>
        this.#at(node.range?.[0] ?? 0, `The variable ${name} is not set. Export it, or pass -i ${name}=VALUE.`),
      ),
    );
    const others = problems.filter(({ path }) => !this.#unset.has(this.#find(path).node as yaml.Scalar));
    const all = [...unset, ...this.locate(others)].sort((a, b) => a.line - b.line || a.column - b.column);
    if (all.length > 0) throw new SpecFileError(all);
    return this.values() as Resource[];
  }

  /** Places problems whose paths start with the index of a document. */
  locate(problems: readonly Problem[]): FileProblem[] {
    return problems.map(({ path, message }) =>
      this.#at(this.#find(path).offset, describeProblem({ path: path.slice(1), message })),
    );
  }

  #prepare(node: yaml.Scalar, variables: Variables): void {
    const { value, source = '' } = node;
    // A number that a double would round stays text, which the exact types read.
    if (typeof value === 'number' && (!Number.isFinite(value) || source.replace(/\D/g, '').length > 15))
      node.value = source;
    if (typeof value !== 'string') return;
    node.value = expandVariables(value, variables, (name) =>
      this.#unset.set(node, [...(this.#unset.get(node) ?? []), name]),
    );
    if (node.value !== value) this.#expanded.add(node);
  }

  /** A variable's value is text, unless its place needs a number or a boolean. */
  #retype({ path, expected }: Problem): boolean {
    const { node } = this.#find(path);
    if (!yaml.isScalar(node) || !this.#expanded.has(node) || typeof node.value !== 'string') return false;
    if (expected === 'boolean' && /^(?:true|false)$/.test(node.value)) node.value = node.value === 'true';
    else if (expected === 'number' && /^-?\d+(?:\.\d+)?$/.test(node.value)) node.value = Number(node.value);
    return typeof node.value !== 'string';
  }

  /** The node at a path. The offset is that of the deepest part of the path that is in the file. */
  #find([index, ...keys]: Path): { node: unknown; offset: number } {
    const contents = this.#documents[Number(index)]?.contents;
    let node: unknown = contents;
    let offset = contents?.range[0] ?? 0;
    for (const key of keys) {
      const pair = yaml.isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
      const element: unknown = yaml.isSeq(node) ? node.items[Number(key)] : undefined;
      const marker = pair?.key ?? element;
      if (!yaml.isNode(marker)) return { node: undefined, offset };
      offset = marker.range?.[0] ?? offset;
      node = pair === undefined ? element : pair.value;
    }
    return { node, offset };
  }

  #at(offset: number, message: string): FileProblem {
    const { line, col } = this.#lines.linePos(offset);
    return { file: this.name, line: Math.max(1, line), column: Math.max(1, col), message };
  }
}
