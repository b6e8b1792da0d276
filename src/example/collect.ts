import type { Book, Chapter, CodeBlock } from '../book/book.js';
import { strayComment } from '../book/comments.js';
import { skepticTemplate } from '../book/skeptic.js';
import { type Problem, warningAt } from '../model/problem.js';
import { groupBy } from '../support/collections.js';
import { type Example, placeOf } from './example.js';
import { fingerprintOf } from './fingerprint.js';
import { unhide } from '../book/hidden-lines.js';
import { idSegment, UniqueTitles } from './ids.js';
import { fromLooseTags } from './loose-tags.js';
import { pageOf } from './page-and-kind.js';
import { describeNearMiss } from './near-misses.js';
import { parseTags, type Tags } from './tags.js';
import { describeUnrunTest } from './unrun-tests.js';

/** The blocks that rustdoc would test, in outline order and then by line. */
export function collectExamples(book: Book, problems: Problem[]): Example[] {
  const examples: Example[] = [];

  function collect(
    chapter: Pick<Chapter, 'blocks' | 'file' | 'edition'>,
    chapters: string[],
    part: string | undefined,
  ): void {
    const folder = [book.name, ...chapters].map(idSegment).join('/');
    const { blocks, edition } = chapter;
    const fileOf = (block: CodeBlock): string => block.file ?? chapter.file ?? '';
    const tagsOfBlocks = new Map(
      blocks.map((block) => [block, tagsOf(block, book, fileOf(block), problems)]),
    );
    const names = namesOf(blocks.filter((block) => tagsOfBlocks.get(block)));
    for (const [index, block] of blocks.entries()) {
      const { info, line, lastLine, lines, unhidden, defect, heading, comments, doctest, preprocessor } =
        block;
      const file = fileOf(block);
      const tags = tagsOfBlocks.get(block);
      if (!tags) {
        for (const { origin } of comments ?? []) problems.push(strayComment(origin));
        continue;
      }
      tags.edition ??= edition;
      const code = unhidden ? lines : lines.map(unhide);
      const unrunTest = block.testFile ? undefined : describeUnrunTest(code, tags);
      if (unrunTest) problems.push(warningAt(placeOf({ book, file, line }), 'unrun-test', unrunTest));
      examples.push({
        id: `${folder}/${names.get(block)}`,
        book,
        chapters,
        part,
        file,
        line,
        lastLine,
        info,
        tags,
        code,
        // A file's revisions share their code. The name tells them apart, so that reordering them cannot swap their
        // props.
        fingerprint: fingerprintOf([{ text: block.testFile?.revision ?? '' }, ...code]),
        defect,
        heading,
        comments,
        doctest,
        preprocessor,
        page: block.page,
        testFile: block.testFile,
        targets: block.targets,
        nextBlock: block.next === undefined ? blocks[index + 1] : (block.next ?? undefined),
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
  problems.push(...unlistedProblems(book));
  return examples;
}

/** The block's tags, or undefined if it is not an example. */
function tagsOf({ info, line }: CodeBlock, book: Book, file: string, problems: Problem[]): Tags | undefined {
  if (book.taggedOnly && info === '') return undefined;
  const place = placeOf({ book, file, line });
  if (info.split(/[\s,]+/).includes('skeptic-template')) return void problems.push(skepticTemplate(place));
  const tags = parseTags((book.looseTags ? fromLooseTags(info) : undefined) ?? info);
  const nearMiss = describeNearMiss(info, tags !== undefined);
  if (nearMiss) problems.push(warningAt(place, 'near-miss-tag', nearMiss));
  return tags;
}

/**
 * The last segment of each id: the line number, plus a counter if an include, macro or preprocessor puts several
 * blocks on one line.
 */
function namesOf(blocks: CodeBlock[]): Map<CodeBlock, string> {
  const names = new Map<CodeBlock, string>();
  // A block that a preprocessor made must not take the id of one that was there before.
  const isMade = ({ preprocessor }: CodeBlock): number => Number(preprocessor !== undefined);
  for (const [line, group] of groupBy(blocks, (block) => block.line)) {
    for (const [index, block] of group.sort((a, b) => isMade(a) - isMade(b)).entries()) {
      names.set(block, index === 0 ? `${line}` : `${line}-${index + 1}`);
    }
  }
  return names;
}

function unlistedProblems(book: Book): Problem[] {
  const message =
    'the examples of this file never run, because the summary does not list it and no chapter includes it; list it, or `exclude` it in the config';
  return (book.unlisted ?? []).flatMap(({ blocks, file = '' }) => {
    const first = blocks.find((block) => tagsOf(block, book, file, [])?.ignore === false);
    return first ? warningAt(placeOf({ book, file, line: first.line }), 'unlisted-chapter', message) : [];
  });
}
