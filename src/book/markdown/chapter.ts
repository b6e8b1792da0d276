import { type Cache, remember } from '../../cache/cache.js';
import { errorAt, type Place, type Problem } from '../../model/problem.js';
import { LIMITS } from '../../support/limits.js';
import type { CodeBlock } from '../book.js';
import { COMMENT_MARK, strayComment } from '../comments.js';
import { type ExpandedLine, expandIncludes, linesAsWritten } from './includes.js';

const CODE_MARKS = ['```', '~~~', '    ', '\t', COMMENT_MARK];

/** A reader for the chapters of one book, which share a limit on what their includes may add. */
export function chapterReader(
  expandsIncludes: boolean,
  cache: Cache,
  problems: Problem[],
): (text: string, path: string) => Promise<CodeBlock[]> {
  const budget = { bytes: LIMITS.expandedBookBytes };
  return async (text, path) => {
    const expands = expandsIncludes && text.includes('{{');
    if (!expands && !CODE_MARKS.some((mark) => text.includes(mark))) return [];
    const lines = expands ? expandIncludes(text, path, budget, problems) : linesAsWritten(text, path);
    return codeBlocks(lines, path, cache, problems);
  };
}

async function codeBlocks(
  lines: ExpandedLine[],
  path: string,
  cache: Cache,
  problems: Problem[],
): Promise<CodeBlock[]> {
  const markdown = lines.map((line) => line.text).join('\n');
  const { blocks, strayComments, tooDeepAt } = await remember(cache, ['blocks', markdown], async () =>
    (await import('./blocks.js')).findBlocks(markdown),
  );
  const tooDeep = lines[tooDeepAt ?? -1];
  if (tooDeep) {
    const message = `quotes and lists nest deeper than the limit of ${LIMITS.blockNesting}; flatten them`;
    problems.push(errorAt(tooDeep.origin, 'over-limit', message));
  }
  const originOf = (index: number): Place => lines[index]?.origin ?? { file: path, line: 1 };
  for (const index of strayComments) problems.push(strayComment(originOf(index)));
  return blocks.map(({ info, start, codeStart, end, code, heading, comments }) => ({
    info,
    heading,
    comments: comments.map(({ text, line }) => ({ text, origin: originOf(line) })),
    line: lines[start]?.chapterLine ?? 1,
    lastLine: lines[end - 1]?.chapterLine ?? 1,
    lines: code.map((text, index) => ({ text, origin: lines[codeStart + index]?.origin })),
    defect: lines.slice(start, end).find((line) => line.defect)?.defect,
  }));
}
