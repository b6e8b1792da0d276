import { readFileSync, writeFileSync } from 'node:fs';
import { findBlocks } from '../dist/book/markdown/blocks.js';

/** Ends the fenced blocks of a chapter with a comment, which makes them new to the cache and keeps their verdicts. */
export function markExamples(chapter, mark, isWanted = () => true) {
  const markdown = readFileSync(chapter, 'utf8');
  const lines = markdown.split('\n');
  for (const { start, codeStart, end } of findBlocks(markdown).blocks) {
    const indent = /^([\s>]*)(```|~~~)/.exec(lines[end - 1])?.[1];
    if (codeStart > start && indent !== undefined && isWanted(start, end))
      lines[end - 1] = `${indent}// ${mark}\n${lines[end - 1]}`;
  }
  writeFileSync(chapter, lines.join('\n'));
}
