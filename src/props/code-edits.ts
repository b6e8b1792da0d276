// An example's `.diff` file, which edits its code before it runs.
import type { CodeLine } from '../book/book.js';

export type Edited = { code: CodeLine[]; error?: undefined } | { error: string; line: number };

/** Applies a `.diff`: `- N` deletes line N and `+ N code` inserts it. Each edit sees the result of the last. */
export function applyCodeEdits(code: readonly CodeLine[], diff: string, file: string): Edited {
  const edited = [...code];
  for (const [index, edit] of diff.split('\n').entries()) {
    if (edit.trim() === '') continue;
    const line = index + 1;
    const [, sign, digits, text = ''] = /^\s*([+-])\s*(\d+)(?:[ \t](.*))?$/s.exec(edit) ?? [];
    if (!sign || (sign === '-' && text.trim() !== '')) {
      return { line, error: 'an edit is `- N` to delete line N, or `+ N code` to insert it' };
    }
    const number = Number(digits);
    if (number < 1 || number > edited.length + (sign === '+' ? 1 : 0)) {
      return {
        line,
        error: `there is no line ${number}: at this edit the example ends at line ${edited.length}`,
      };
    }
    if (sign === '-') edited.splice(number - 1, 1);
    else edited.splice(number - 1, 0, { text, origin: { file, line } });
  }
  return { code: edited };
}
