import * as yaml from 'yaml';
import { asSentence } from '../errors.js';

/** A place where a text is not YAML. */
export interface SyntaxProblem {
  readonly offset: number;
  readonly message: string;
}

const QUOTE_IT = 'If it is part of a value, put the value in single quotes.';

/** The library's words for these repeat the text at fault, which may be a password. */
const OWN_WORDS: Partial<Record<yaml.ErrorCode, string>> = {
  BAD_COLLECTION_TYPE: `A "!" starts a tag. ${QUOTE_IT}`,
  BAD_DIRECTIVE: `A "%" starts a directive. ${QUOTE_IT}`,
  BAD_DQ_ESCAPE: `In double quotes, a backslash starts an escape. ${QUOTE_IT}`,
  BAD_SCALAR_START: `This character is reserved. ${QUOTE_IT}`,
  TAG_RESOLVE_FAILED: `A "!" starts a tag. ${QUOTE_IT}`,
  UNEXPECTED_TOKEN: `This text is not expected here. Check its indentation. ${QUOTE_IT}`,
};

/** Slips from editors and web pages. The parser stumbles over them some way off, and in words that hide the cause. */
const SLIPS: readonly [pattern: RegExp, message: string][] = [
  [/^```/gm, 'This is a Markdown code fence. Remove the line.'],
  [/^ *\t(?=[ \t]*[^\s#])/gm, 'This line is indented with a tab. Use spaces.'],
  [/(?:^ *|[:-])\u00a0/gm, 'This line has a no-break space. Replace it with a plain one.'],
];

function slipsIn(text: string): SyntaxProblem[] {
  return SLIPS.flatMap(([pattern, message]) =>
    [...text.matchAll(pattern)].map(({ index }) => ({ offset: index, message })),
  );
}

/*
 * YAML would read the braces of `{ table: ${TABLE} }` as a map. So, while the text is parsed, the punctuation in each
 * reference is swapped for Unicode noncharacters, one for one, which keeps every line and column.
 */
const PUNCTUATION = '{}[],:#';
const STAND_INS = '\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4\ufdd5\ufdd6';
const REFERENCE = /\$\{[A-Za-z_]\w*(?::[^}\n"']*)?\}/g;
const DISGUISED_REFERENCE = /\$\ufdd0[^\ufdd1]*\ufdd1/g;

function swap(text: string, from: string, to: string): string {
  return text.replace(/./gs, (character) => to[from.indexOf(character)] ?? character);
}

/** Parses YAML in which `${NAME}` may stand wherever text may. No message repeats any of the text. */
export function parseDocuments(
  text: string,
  lineCounter: yaml.LineCounter,
): { documents: yaml.Document.Parsed[]; problems: SyntaxProblem[] } {
  const disguised = text.replace(REFERENCE, (reference) => swap(reference, PUNCTUATION, STAND_INS));
  const documents = yaml.parseAllDocuments(disguised, {
    lineCounter,
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
  });
  const problems = documents
    .flatMap(({ errors, warnings }) => [...errors, ...warnings])
    .map(({ pos, code, message }) => ({ offset: pos[0], message: OWN_WORDS[code] ?? asSentence(message) }));
  // Inside quotes and blocks they are just text, so they are blamed only in a file that does not parse.
  const slips = problems.length > 0 ? slipsIn(text) : [];
  if (slips.length > 0) return { documents, problems: slips };
  for (const document of documents) {
    yaml.visit(document, {
      Scalar(_key, node) {
        if (typeof node.value !== 'string') return;
        node.value = node.value.replace(DISGUISED_REFERENCE, (reference) => swap(reference, STAND_INS, PUNCTUATION));
      },
      Alias(_key, node) {
        if (node.resolve(document) !== undefined) return;
        problems.push({
          offset: node.range?.[0] ?? 0,
          message: `A "*" starts an alias, and no anchor has its name. ${QUOTE_IT}`,
        });
      },
    });
  }
  return { documents, problems };
}
