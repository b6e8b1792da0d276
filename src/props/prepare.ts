// Merges an example with its props, and generates the source that tools get.
import { posix } from 'node:path';
import type { CodeBlock, CodeLine, TestFile } from '../book/book.js';
import { withDoctestItems } from '../example/doctest.js';
import { type Example, placeOf, textOf } from '../example/example.js';
import { hasPreamble, wrap } from '../example/wrap.js';
import { asEdition, type Edition } from '../model/edition.js';
import { errorAt, type Problem, warningAt } from '../model/problem.js';
import { extended } from '../support/collections.js';
import { quoteWord } from '../support/shell-words.js';
import { applyCodeEdits } from './code-edits.js';
import type { SourceLine } from './compose/join.js';
import { type Makeup, Resolver } from './compose/resolver.js';
import { type Directive, isAnchor, takeEdition } from './directive.js';
import type { Matching } from './anchor/match.js';
import { parseComments, parseLeadingProps } from './parse.js';

/** An example with its props, ready for any tool. */
export interface PreparedExample extends Example {
  /** The directives in merge order: a later one wins, and flags add up. */
  directives: Directive[];
  edition: Edition;
  /** The compiler flags, without `--edition`. */
  compileFlags: string[];
  /** The crate that tools get: the props header, then the edited and wrapped code. */
  source: string;
  sourceLines: SourceLine[];
  makeup: Makeup;
  /** The previous example in the same chapter. */
  previous?: PreparedExample;
  /** The block that holds the program's expected output. */
  output?: CodeBlock;
}

interface Context {
  matching: Matching;
  tools: readonly string[];
  resolver: Resolver;
  problems: Problem[];
}

/** `examples` must be all the books' examples, in order. A block that is another's expected output is left out. */
export function prepareExamples(
  examples: readonly Example[],
  matching: Matching,
  tools: readonly string[],
  problems: Problem[],
): PreparedExample[] {
  const context = { matching, tools, problems, resolver: new Resolver(problems) };
  const prepared: PreparedExample[] = [];
  for (const example of examples) {
    const last = prepared.at(-1);
    const previous = last && posix.dirname(last.id) === posix.dirname(example.id) ? last : undefined;
    if (!previous?.output || !isBlock(example, previous.output)) {
      prepared.push(prepareExample(example, previous, context));
    } else if (example.comments?.length || matching.entriesOf(example).own) {
      const message = 'this block is the output of the example above, so its own directives do nothing';
      problems.push(warningAt(placeOf(example), 'bad-output', message));
    }
  }
  return prepared;
}

/** Whether the example is this block. The line alone does not tell: one include can bring several blocks. */
function isBlock({ line, info, code }: Example, block: CodeBlock): boolean {
  const [own, other] = [code[0]?.origin, block.lines[0]?.origin];
  return line === block.line && info === block.info && own?.file === other?.file && own?.line === other?.line;
}

function prepareExample(
  example: Example,
  previous: PreparedExample | undefined,
  { matching, tools, resolver, problems }: Context,
): PreparedExample {
  const { tags, testFile } = example;
  const { defaults, own } = matching.entriesOf(example);
  const directives = [
    ...(testFile?.flags ?? []).map(directiveOfFlags),
    ...parseComments(example.comments, tools, problems),
    ...parseLeadingProps(testFile?.header ?? example.code, placeOf(example), tools, problems),
    ...defaults.flatMap(({ props }) => props?.directives ?? []).map((line) => ({ ...line, isDefault: true })),
    ...(own?.props?.directives ?? []),
  ].filter((directive) => !isAnchor(directive));
  const flags = takeEdition(directives.flatMap((line) => (line.kind === 'compile-flags' ? line.flags : [])));
  const edition = asEdition(flags.edition) ?? tags.edition ?? example.book.edition;

  let { code, defect } = example;
  if (own?.diff) {
    const edited = applyCodeEdits(code, own.diff.text, own.diff.file);
    if (edited.error === undefined) {
      code = edited.code;
    } else {
      problems.push(errorAt({ file: own.diff.file, line: edited.line }, 'bad-diff', edited.error));
      defect = `its .diff does not apply: ${edited.error}`;
    }
  }

  const { makeup, defect: borrowedDefect } = resolver.makeupOf(code, directives, previous);
  const output = resolver.outputOf(example, directives);
  code = resolver.join(example, makeup);

  const { lines: wrapped, mainIsBuried } = testFile
    ? { lines: [...code, ...(testFile.addedLines ?? [])], mainIsBuried: false }
    : wrap(code, tags.testHarness);
  const lines = withDoctestItems(wrapped, example.doctest);
  if (mainIsBuried && !tags.ignore && !tags.compileFail && !tags.noRun) {
    const message =
      'a statement stands beside `fn main`, so rustdoc wraps the whole example and this `main` is not the entry point';
    problems.push(warningAt(placeOf(example), 'buried-main', message));
  }
  const header = headerOf(example, edition, directives);
  // The header goes last if a shebang or frontmatter must come first, or if a suite's file may check its line numbers.
  const sourceLines = testFile || hasPreamble(code) ? [...lines, ...header] : [...header, ...lines];
  const source = `${textOf(sourceLines)}\n`;
  return extended(example, {
    defect: defect ?? borrowedDefect ?? output.defect,
    directives,
    edition,
    compileFlags: flags.rest,
    source,
    sourceLines,
    makeup,
    previous,
    output: output.block,
  });
}

function directiveOfFlags({ flags, origin, tool }: TestFile['flags'][number]): Directive {
  const text = `${tool ?? 'compile'}-flags: ${flags.map(quoteWord).join(' ')}`;
  return { kind: tool === undefined ? 'compile-flags' : 'flags', tool, flags, text, origin };
}

function headerOf({ tags }: Example, edition: Edition, directives: Directive[]): CodeLine[] {
  const fromTags = tags.ignore
    ? ['ignore']
    : tags.compileFail
      ? ['check-fail']
      : tags.shouldPanic
        ? ['verify-fail']
        : [];
  // Renaming a gap must not change the source.
  const fromProps = directives
    .filter(({ kind }) => !['gap', 'issue'].includes(kind))
    .map((line) => line.text);
  return [...fromTags, `compile-flags: --edition ${edition}`, ...fromProps].map((text) => ({
    text: `// ${text}`,
  }));
}
