import type { Book, Chapter } from '../book/book.js';
import { strayComment } from '../book/comments.js';
import { type Problem, warningAt } from '../model/problem.js';
import { type Example, placeOf } from './example.js';
import { fingerprintOf } from './fingerprint.js';
import { unhide } from '../book/hidden-lines.js';
import { idSegment, UniqueTitles } from './ids.js';
import { pageOf } from './page-and-kind.js';
import { describeNearMiss } from './near-misses.js';
import { parseTags } from './tags.js';

/** The blocks that rustdoc would test, in outline order and then by line. */
export function collectExamples(book: Book, problems: Problem[]): Example[] {
  const examples: Example[] = [];

  function collect(
    chapter: Pick<Chapter, 'blocks' | 'file'>,
    chapters: string[],
    part: string | undefined,
  ): void {
    const folder = [book.name, ...chapters].map(idSegment).join('/');
    const { blocks } = chapter;
    const countByLine = new Map<number, number>();
    for (const [index, block] of blocks.entries()) {
      const { info, line, lastLine, lines, unhidden, defect, heading, comments, doctest } = block;
      const file = block.file ?? chapter.file ?? '';
      const tags = book.taggedOnly && info === '' ? undefined : parseTags(info);
      const nearMiss = describeNearMiss(info, tags !== undefined);
      if (nearMiss) problems.push(warningAt(placeOf({ book, file, line }), 'near-miss-tag', nearMiss));
      if (!tags) {
        for (const { origin } of comments ?? []) problems.push(strayComment(origin));
        continue;
      }

      // One include or macro can bring several blocks to a line.
      const onThisLine = (countByLine.get(line) ?? 0) + 1;
      countByLine.set(line, onThisLine);
      const id = `${folder}/${line}${onThisLine > 1 ? `-${onThisLine}` : ''}`;
      const code = unhidden ? lines : lines.map(unhide);
      examples.push({
        id,
        book,
        chapters,
        part,
        file,
        line,
        lastLine,
        info,
        tags,
        code,
        fingerprint: fingerprintOf(code),
        defect,
        heading,
        comments,
        doctest,
        nextBlock: blocks[index + 1],
      });
    }
  }

  function walk(siblings: Chapter[], above: string[], part?: string): void {
    const titles = new UniqueTitles();
    for (const chapter of siblings) {
      const chapters = [...above, titles.take(chapter.title, chapter.file && pageOf(chapter.file))];
      collect(chapter, chapters, chapter.part ?? part);
      walk(chapter.children, chapters, chapter.part ?? part);
    }
  }

  collect({ blocks: book.blocks ?? [] }, [], undefined);
  walk(book.chapters, []);
  return examples;
}
