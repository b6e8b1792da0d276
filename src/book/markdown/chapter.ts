import { extname } from 'node:path';
import { type Cache, remember } from '../../cache/cache.js';
import { errorAt, type Place, type Problem, warningAt } from '../../model/problem.js';
import { LIMITS } from '../../support/limits.js';
import type { CodeBlock, Reading } from '../book.js';
import { COMMENT_MARK, strayComment } from '../comments.js';
import {
  type ExpandedLine,
  expandIncludes,
  type IncludeState,
  linesAsWritten,
  textOfLines,
} from './includes.js';
import { withoutFrontMatter } from './syntax/front-matter.js';

const CODE_MARKS = ['```', '~~~', '    ', '\t', COMMENT_MARK];

/** Reads the chapters of one book, which share a limit on what their includes may add. */
export class ChapterReader {
  readonly includes: IncludeState;

  constructor(
    private readonly expandsIncludes: boolean,
    { levels }: Pick<Reading, 'levels'>,
    private readonly cache: Cache,
    private readonly problems: Problem[],
  ) {
    this.includes = { bytes: LIMITS.expandedBookBytes, files: new Set(), levels };
  }

  readonly read = async (text: string, path: string): Promise<CodeBlock[]> => {
    const expands = this.expandsIncludes && text.includes('{{');
    if (!expands && !CODE_MARKS.some((mark) => text.includes(mark))) return [];
    const lines = linesAsWritten(text, path);
    return this.blocksIn(expands ? this.expand(lines, path) : lines, path);
  };

  expand(lines: ExpandedLine[], path: string): ExpandedLine[] {
    return expandIncludes(lines, path, this.includes, this.problems);
  }

  async blocksIn(lines: ExpandedLine[], path: string): Promise<CodeBlock[]> {
    const markdown = withoutFrontMatter(textOfLines(lines));
    const dialect = extname(path).toLowerCase() === '.mdx' ? 'mdx' : 'rustdoc';
    const { blocks, strayComments, swallowed, tooDeepAt } = await remember(
      this.cache,
      ['blocks', dialect, markdown],
      async () => (await import('./blocks.js')).findBlocks(markdown, dialect),
    );
    const originOf = (index: number): Place => lines[index]?.origin ?? { file: path, line: 1 };
    if (tooDeepAt !== undefined) {
      const message = `quotes and lists nest deeper than the limit of ${LIMITS.blockNesting}; flatten them`;
      this.problems.push(errorAt(originOf(tooDeepAt), 'over-limit', message));
    }
    for (const index of strayComments) this.problems.push(strayComment(originOf(index)));
    for (const { line, message } of swallowed) {
      this.problems.push(warningAt(originOf(line), 'swallowed-fence', message));
    }
    return blocks.map(({ info, start, codeStart, end, code, heading, comments }) => ({
      info,
      heading,
      comments: comments.map(({ text, line }) => ({ text, origin: originOf(line) })),
      line: lines[start]?.chapterLine ?? 1,
      lastLine: lines[end - 1]?.chapterLine ?? 1,
      lines: code.map((text, index) => ({ text, origin: lines[codeStart + index]?.origin })),
      defect: lines.slice(start, end).find((line) => line.defect)?.defect,
      preprocessor: lines[start]?.preprocessor,
    }));
  }
}
