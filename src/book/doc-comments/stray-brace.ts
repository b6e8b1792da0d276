// rustdoc parses an example as the body of a function, which a stray `}` ends. The code after it is dropped.
import { type Problem, warningAt } from '../../model/problem.js';
import { tokenize } from '../../rust/tokens.js';
import type { CodeLine } from '../book.js';
import type { DocBlock } from './blocks.js';
import type { ListedExample } from './listing.js';

/** The lines of the block that rustdoc compiles. Adds a warning if it drops any. */
export function linesThatRustdocKeeps(
  block: DocBlock['block'],
  listed: ListedExample | undefined,
  problems: Problem[],
): CodeLine[] {
  const kept = listed?.doctest_code?.code.trim();
  const written = listed?.original_code ?? '';
  if (!kept || written.trimEnd().endsWith(kept) || !written.includes(kept)) return block.lines;
  const texts = written.slice(0, written.indexOf(kept) + kept.length).split('\n');
  if (tokenize(written).wellFormed || !tokenize(texts.join('\n')).wellFormed) return block.lines;
  const message = 'rustdoc drops the code after a stray `}`, so that code is not tested; balance the braces';
  problems.push(warningAt(block, 'stricter-than-cargo', message));
  return texts.map((text, index) => ({ ...block.lines[index], text }));
}
