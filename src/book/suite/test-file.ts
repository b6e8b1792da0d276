// Turns a file of a suite into one block for each of its revisions.
import { existsSync, readFileSync } from 'node:fs';
import { errorAt, type Problem } from '../../model/problem.js';
import type { SuiteMode } from '../../model/suite-mode.js';
import { codeFilesOf } from '../../rust/module-files.js';
import { splitBody } from '../../rust/statements.js';
import { tokenize } from '../../rust/tokens.js';
import { linesOf } from '../../support/text-file.js';
import type { CodeBlock, CodeLine, TestFile } from '../book.js';
import {
  directivesIn,
  type ExpectedError,
  expectedErrorsIn,
  holdsFor,
  type TestDirective,
} from './comments.js';
import { type CrateFacts, crateKindOf, factsOf } from './crate-kind.js';
import { type Demand, demandOf } from './directives.js';

export interface ParsedFile {
  path: string;
  lines: CodeLine[];
  header: CodeLine[];
  directives: TestDirective[];
  errors: ExpectedError[];
  facts: CrateFacts;
  /** The files that this one may load as code. */
  loads: string[];
}

type PlacedDemand = Demand & { line: number };

// The mode of a file with expected errors, by the suite's default mode. For other defaults, either stage may reject
// it.
const REJECTED_BY_DEFAULT: Partial<Record<SuiteMode, SuiteMode>> = {
  'check-pass': 'check-fail',
  'check-fail': 'check-fail',
  'build-fail': 'build-fail',
};

export function parseFile(path: string, source: string): ParsedFile {
  const texts = linesOf(source);
  const lines = texts.map((text, index) => ({ text, origin: { file: path, line: index + 1 } }));
  const { trees } = tokenize(source);
  const first = splitBody(trees).statements.find(
    ({ keyword }) => keyword !== 'use' && keyword !== 'extern crate',
  );
  const headerLength = source.slice(0, first?.start).split('\n').length;
  return {
    path,
    lines,
    header: lines.slice(0, headerLength).filter(({ text }) => text.trimStart().startsWith('//')),
    directives: directivesIn(texts, headerLength),
    errors: expectedErrorsIn(texts),
    facts: factsOf(source, trees),
    loads: codeFilesOf(path, trees),
  };
}

/** A file without revisions has one block, whose `revision` is undefined. */
export function blocksOf(
  file: ParsedFile,
  defaultMode: SuiteMode,
  problems: Problem[],
): { revision?: string; block: CodeBlock }[] {
  const declared = file.directives.flatMap(({ name, value }) =>
    name === 'revisions' ? value.split(/\s+/) : [],
  );
  const revisions = [...new Set(declared.filter(Boolean))];
  const unused = file.directives.flatMap(({ name, value }) =>
    name === 'unused-revision-names' ? value.split(/\s+/) : [],
  );
  const faults = [...file.directives, ...file.errors].flatMap(({ line, revisions: named = [] }) => {
    const unknown = named.find((name) => ![...revisions, ...unused].includes(name) && !unused.includes('*'));
    return unknown === undefined ? [] : { line, error: `no \`//@ revisions:\` line names \`${unknown}\`` };
  });
  const typos = file.errors.flatMap(({ line, typo }) =>
    typo === undefined ? [] : { line, error: `\`${typo}\` is no kind of message; did you mean \`ERROR\`?` },
  );
  return (revisions.length > 0 ? revisions : [undefined]).map((revision) => {
    const demands = file.directives
      .filter(holdsFor(revision))
      .map((own) => ({ ...demandOf(own), line: own.line }));
    const all: PlacedDemand[] = [...demands, ...faults, ...typos, ...conflictsAmong(demands)];
    for (const { line, error } of all)
      if (error !== undefined) problems.push(errorAt({ file: file.path, line }, 'bad-test-directive', error));
    return { revision, block: blockOf(file, revision, all, defaultMode) };
  });
}

function conflictsAmong(demands: PlacedDemand[]): PlacedDemand[] {
  return demands.flatMap(({ line, mode, variable }): PlacedDemand | [] => {
    const first = demands.find((other) => other.mode !== undefined)?.mode;
    if (mode !== undefined && mode !== first)
      return { line, error: `\`${mode}\` contradicts \`${first}\`; keep one` };
    // The compiler and the program share one environment, so `rustc-env` and `exec-env` cannot differ on a variable.
    const isContested = demands.some(
      (other) => variable && other.variable?.[0] === variable[0] && other.variable[1] !== variable[1],
    );
    return isContested ? { line, obstacle: `it gives \`${variable?.[0]}\` two values` } : [];
  });
}

function blockOf(
  file: ParsedFile,
  revision: string | undefined,
  demands: PlacedDemand[],
  defaultMode: SuiteMode,
): CodeBlock {
  const { path, lines, facts } = file;
  const last = <K extends keyof Demand>(key: K): Demand[K] =>
    demands.findLast((demand) => demand[key] !== undefined)?.[key];
  const errors = file.errors.filter(holdsFor(revision));
  const mustBeRejected = errors.length > 0 || last('mustBeRejected');
  const mode = last('mode') ?? (mustBeRejected ? REJECTED_BY_DEFAULT[defaultMode] : defaultMode);
  const mustRun = mode?.startsWith('run-') === true;

  const given = demands.flatMap(({ flags }) => flags ?? []);
  const codes = [...new Set(errors.flatMap(({ code }) => code ?? []))];
  const isKindGiven = given.some((flag) => flag.startsWith('--crate-type')) || codes.includes('E0601');
  const kind = given.includes('--test') ? 'test' : isKindGiven ? undefined : crateKindOf(facts, mustRun);
  const implied = [...cfgFlagsOf(revision), ...(kind && kind !== 'test' ? [`--crate-type=${kind}`] : [])];

  const error = last('error');
  const ignoreReason = last('obstacle') ?? obstacleOf(path, mustRun);
  const edition = last('edition');
  const tags = [ignoreReason && 'ignore', kind === 'test' && 'test_harness', edition && `edition${edition}`];
  return {
    info: infoOf(
      mode,
      codes,
      last('exitCode'),
      tags.flatMap((tag) => tag || []),
    ),
    line: 1,
    lastLine: Math.max(lines.length, 1),
    lines,
    unhidden: true,
    defect: error && `a directive is malformed: ${error}`,
    targets: demands.flatMap(({ target }) => target ?? []),
    testFile: {
      revision,
      flags: [{ flags: implied, line: 1 }, ...demands].flatMap((demand) => flagsOf(demand, path)),
      env: Object.fromEntries(demands.flatMap(({ variable }) => (variable ? [variable] : []))),
      header: file.header,
      errorLines: isRejection(mode) ? errors.flatMap(({ target }) => target ?? []) : [],
      ignoreReason,
      addedLines: facts.hasHarnesses && !facts.hasEntry ? [{ text: 'fn main() {}' }] : undefined,
    },
  };
}

function isRejection(mode: SuiteMode | undefined): mode is 'check-fail' | 'build-fail' | undefined {
  return mode === undefined || mode === 'check-fail' || mode === 'build-fail';
}

/** A reason to ignore the file that no directive shows. */
function obstacleOf(path: string, mustRun: boolean): string | undefined {
  if (mustRun && ['.stdin', '.run.stdin'].some((end) => existsSync(path.replace(/\.rs$/, end))))
    return 'bookrunner does not give it its `.stdin` file';
  // Reading the file as text has already turned a bare carriage return into a line end.
  const hasBareReturn = existsSync(path) && /\r(?!\0?\n)/.test(readFileSync(path, 'latin1'));
  return hasBareReturn ? 'bookrunner cannot keep its bare carriage return' : undefined;
}

/** The revision's `--cfg` flags: as written for ui_test, and lower-cased for compiletest. */
function cfgFlagsOf(revision: string | undefined): string[] {
  const name = revision?.replaceAll('-', '_');
  return name === undefined ? [] : [...new Set([name, name.toLowerCase()])].flatMap((cfg) => ['--cfg', cfg]);
}

/** Splits off `-Zmiri-` flags, which every other compiler refuses. Drops `--test`, which has become a tag. */
function flagsOf({ flags = [], line }: PlacedDemand, file: string): TestFile['flags'] {
  const isMiris = (flag: string): boolean => flag.startsWith('-Zmiri-');
  const origin = { file, line };
  return [
    { origin, flags: flags.filter((flag) => !isMiris(flag) && flag !== '--test') },
    { origin, flags: flags.filter(isMiris), tool: 'miri' },
  ].filter((group) => group.flags.length > 0);
}

/** The block's info string: the closest rustdoc tags, and in braces what those cannot express. */
function infoOf(
  mode: SuiteMode | undefined,
  codes: string[],
  exitCode: number | undefined,
  others: string[],
): string {
  const isErrorCode = (code: string): boolean => /^E\d{4}$/.test(code);
  const own = isRejection(mode)
    ? ['compile_fail', ...codes.filter(isErrorCode)]
    : mode === 'run-pass'
      ? []
      : [mode.endsWith('-pass') ? 'no_run' : 'should_panic'];
  const attributes = [
    `mode=${mode ?? 'compile-fail'}`,
    ...(exitCode === undefined ? [] : [`exit=${exitCode}`]),
    ...(isRejection(mode) ? codes.filter((code) => !isErrorCode(code)).map((code) => `lint=${code}`) : []),
  ];
  return `${[...own, ...others].join(',')} {${attributes.join(' ')}}`.trim();
}
