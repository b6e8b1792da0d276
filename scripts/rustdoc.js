// The judge and the baseline: rustdoc, called as `mdbook test` calls it.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { expandIncludes, linesAsWritten } from '../dist/book/markdown/includes.js';
import { LIMITS } from '../dist/support/limits.js';

const VERDICTS = { ok: 'passed', FAILED: 'failed', ignored: 'ignored' };

function chapterFiles(chapters) {
  return chapters.flatMap(({ file, children }) => [...(file ? [file] : []), ...chapterFiles(children)]);
}

/**
 * Runs `rustdoc --test` on one chapter after another.
 * Returns `{ file, line, outcome }` for each example, and the seconds spent in rustdoc alone.
 */
export async function runRustdoc(book) {
  if (book.source !== 'markdown') throw new Error(`rustdoc needs Markdown, and ${book.name} is rendered`);
  // A copy, because rustdoc needs the includes expanded, and examples may write files.
  const copy = mkdtempSync(join(tmpdir(), 'rustdoc-'));
  const verdicts = [];
  let seconds = 0;
  try {
    cpSync(book.folder, copy, { recursive: true });
    await execa('chmod', ['-R', 'u+w', copy]);
    for (const file of chapterFiles(book.chapters)) {
      const path = join(book.folder, file);
      const written = linesAsWritten(readFileSync(path, 'utf8'), path);
      const lines = expandIncludes(written, path, { bytes: LIMITS.expandedBookBytes, files: new Set() }, []);
      writeFileSync(join(copy, file), lines.map(({ text }) => text).join('\n'));
      const args = [file, '--test', '--edition', book.edition];
      const { stdout, stderr, durationMs } = await execa('rustdoc', args, {
        cwd: copy,
        env: book.env,
        reject: false,
        stdin: 'ignore',
      });
      seconds += durationMs / 1000;
      if (!stdout.includes('test result:')) throw new Error(`rustdoc gave no result for ${path}: ${stderr}`);
      const found = [...stdout.matchAll(/^test .*\(line (\d+)\)[ a-z-]* \.\.\. (ok|FAILED|ignored)/gm)];
      for (const [, line, verdict] of found.sort((a, b) => a[1] - b[1])) {
        verdicts.push({ file, line: lines[line - 1].chapterLine, outcome: VERDICTS[verdict] });
      }
    }
    return { verdicts, seconds };
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
