import { NO_CACHE } from '../../src/cache/cache.js';
import { writeReports } from '../../src/pipeline/output/write-reports.js';
import { assess } from '../../src/results/assess.js';
import { type Results, resultsSchema } from '../../src/results/schema.js';
import { Project } from './project.js';

type Fields = Record<string, unknown>;

const STAGES = ['check', 'codegen', 'verify'];
const succeeded = (stage: string) => ({ stage, expected: 'success', status: 'success' });

export const passed = (more: Fields = {}) => ({ outcome: 'passed', stages: STAGES.map(succeeded), ...more });
export const ignored = (more: Fields = {}) => ({ outcome: 'ignored', stages: [], ...more });

function stoppedAt(stage: string, last: Fields) {
  return [...STAGES.slice(0, STAGES.indexOf(stage)).map(succeeded), { stage, status: 'failure', ...last }];
}

export function failed(stage: string, cause?: Fields, last: Fields = {}) {
  return { outcome: 'failed', cause, stages: stoppedAt(stage, { expected: 'success', cause, ...last }) };
}

/** Failed as the book intends. */
export function rejected(stage: string) {
  return { outcome: 'passed', stages: stoppedAt(stage, { expected: 'failure' }) };
}

export function known(stage: string, cause: Fields, reason?: string) {
  return { ...rejected(stage), known: true, cause, reason };
}

export const compileError = (key: string, text = 'no') => ({
  kind: 'compile-error',
  key,
  message: `error[${key}]: ${text}`,
});

/** Results of the book `Book`. Example n is `Book/Chapter/n`, counted from 1, unless it says otherwise. */
export function resultsOf(examples: (Fields & { results: Fields })[], more: Fields = {}): Results {
  const tools = new Set(examples.flatMap(({ results }) => Object.keys(results)));
  const results = resultsSchema.parse({
    formatVersion: 1,
    tools: [...tools].map((name) => ({ name, version: '1.0' })),
    books: [{ name: 'Book', source: 'markdown' }],
    problems: [],
    examples: examples.map((example, index) => ({
      id: `Book/Chapter/${index + 1}`,
      book: 'Book',
      file: 'chapter.md',
      line: index + 1,
      ...example,
    })),
    ...more,
  });
  return assess(results);
}

/** A new folder with every report. */
export async function reportsOf(results: Results) {
  const { folder } = new Project();
  await writeReports(folder, results, NO_CACHE);
  return folder;
}

/** Markup, a way out of each context that text is put in, escape codes, and a character that XML forbids. */
export const HOSTILE = `</noscript></script>"'><img src=x onerror=alert(1)>]]>&amp; \`|[a](b) {{x}} \x1b[31m\x07\u202e`;
export const HOSTILE_SHOWN = `</noscript></script>"'><img src=x onerror=alert(1)>]]>&amp; \`|[a](b) {{x}} \\u{1b}[31m\\u{7}\\u{202e}`;

/** Results with `text` wherever a book, a program or a config can put its own. */
export function resultsFullOf(text: string): Results {
  const book = `Book ${text}`;
  const cause = { kind: 'unsupported', key: text, message: text, hint: text, line: 1 };
  const last = { output: text, command: text, diagnostics: [{ level: 'error', message: text, line: 1 }] };
  const harnesses = [{ name: text, verdict: 'failed', detail: text, warnings: [text] }];
  const example = {
    book,
    chapters: [text],
    file: text,
    tags: text,
    heading: `On ${text}`,
    url: `javascript:${text}`,
    source: `${text}\n`,
    features: [text],
    origins: [{ at: 1, count: 1, file: text, line: 2 }],
    props: [{ text, file: text, line: 1 }],
  };
  const path = `${book.replaceAll('/', '_')}/Chapter`;
  return resultsOf(
    [
      { ...example, id: `${path}/1`, results: { rustc: { ...failed('verify', cause, last), harnesses } } },
      { ...example, id: `${path}/2`, results: { rustc: known('check', cause, text) } },
    ],
    {
      tools: [{ name: 'rustc', version: text }],
      books: [{ name: book, source: 'markdown', folder: text }],
      problems: [{ severity: 'error', file: text, line: 1, message: text }],
      history: [
        { label: text, time: text, tools: [{ name: 'rustc', version: text, passed: 1, counted: 2 }] },
      ],
    },
  );
}
