import type { Diagnostic } from '../../model/stage.js';

const HEADLINE = /^(error|warning)(?:\[(E\d{4})\])?: (.*)$/;
const PLACE = /^\s*(?:-->|:::) (.+):(\d+):(\d+)$/;
// What rustc and the drivers around it add at the end, about the run and not about the code.
const CLOSING_REMARK =
  /^(aborting due to|\d+ warnings? emitted$|could not compile|Failed to execute cargo|.* exited with status )/;

/** Reads what rustc prints for people, for tools that offer no JSON. Only places in `file` are kept. */
export function readTextDiagnostics(output: string, file: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let open: Diagnostic | undefined;
  for (const text of output.split(/\r?\n/)) {
    const [, level, code, message] = HEADLINE.exec(text) ?? [];
    if (message !== undefined) {
      open = CLOSING_REMARK.test(message)
        ? undefined
        : { level: level === 'error' ? 'error' : 'warning', code, message };
      if (open) diagnostics.push(open);
    }
    const [, path, line, column] = PLACE.exec(text) ?? [];
    if (open && path === file) Object.assign(open, { line: Number(line), column: Number(column) });
    if (text === '' || path === file) open = undefined;
  }
  return diagnostics;
}
