import MarkdownIt from 'markdown-it';
import footnotes from 'markdown-it-footnote';
import { LIMITS } from '../../support/limits.js';
import { linesOf } from '../../support/text-file.js';

/** Line indexes count from 0. */
export interface MarkdownBlocks {
  blocks: { info: string; start: number; codeStart: number; end: number; code: string[] }[];
  /** Where quotes and lists nest so deep that the parser gave up. */
  tooDeepAt?: number;
}

// markdown-it can stop after the block structure, which makes it some twenty times faster than remark here.
// Footnotes are on as in rustdoc, or their indented paragraphs would be code.
const parser = new MarkdownIt('commonmark', { maxNesting: LIMITS.blockNesting + 2 }).use(footnotes);

/** The fenced and indented code blocks of a Markdown text. */
export function findBlocks(markdown: string): MarkdownBlocks {
  const tokens: ReturnType<typeof parser.parse> = [];
  parser.block.parse(markdown, parser, {}, tokens);
  const found: MarkdownBlocks = { blocks: [] };
  for (const { type, map, info, content, level } of tokens) {
    if (!map) continue;
    const [start, end] = map;
    if (level >= LIMITS.blockNesting) found.tooDeepAt ??= start;
    if (type !== 'fence' && type !== 'code_block') continue;
    found.blocks.push({
      info: parser.utils.unescapeAll(info).trim(),
      start,
      codeStart: type === 'fence' ? start + 1 : start,
      end,
      code: linesOf(content),
    });
  }
  return found;
}
