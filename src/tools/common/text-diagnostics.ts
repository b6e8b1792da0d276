import type { Diagnostic } from '../../model/stage.js';

const HEADLINE = /^(error|warning)(?:\[(E\d{4})\])?: (.*)$/;
const PLACE = /^\s*(?:-->|:::) (.+):(\d+):(\d+)$/;
const ONE_LINE = /^(.+?):(\d+):(?:(\d+):)? (?:fatal )?(error|warning)(?:\[(\w+)\])?: (.*)$/;
// Closing lines of rustc and its drivers, which look like diagnostics but are not about the code.
const CLOSING_REMARK =
  /^(aborting due to|\d+ warnings? emitted$|could not compile|Failed to execute cargo|.* exited with status )/;

/**
 * Parses the diagnostics of a tool without JSON output. `pattern` is its `diagnostic-pattern`. If that matches
 * nothing, rustc's format and `FILE:LINE:COL: error: TEXT` are tried, and keep only locations in `file`.
 */
export function readTextDiagnostics(output: string, file: string, pattern?: string): Diagnostic[] {
  const matches = pattern === undefined ? [] : [...output.matchAll(new RegExp(pattern, 'gm'))];
  if (matches.length === 0) return readUsualForms(output, file);
  return matches.map(({ groups: { message = '', line, column, code } = {} }) => ({
    level: 'error',
    code: code || undefined,
    message: message.trim(),
    line: wholeNumber(line),
    column: wholeNumber(column),
  }));
}

function wholeNumber(text = ''): number | undefined {
  return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}

function readOneLine(text: string, file: string): Diagnostic | undefined {
  const [, path, line, column, level, code, message] = ONE_LINE.exec(text) ?? [];
  if (message === undefined) return undefined;
  const place = [file, `./${file}`].includes(path ?? '') && {
    line: wholeNumber(line),
    column: wholeNumber(column),
  };
  return { level: level === 'error' ? 'error' : 'warning', code, message, ...place };
}

function readUsualForms(output: string, file: string): Diagnostic[] {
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
    // An indented or `|` line belongs to a rustc diagnostic: it is quoted code or linker output.
    const oneLine = message === undefined && !/^\s*(\d*\s*\||=)|^\s/.test(text) && readOneLine(text, file);
    if (oneLine) diagnostics.push(oneLine);
    const [, path, line, column] = PLACE.exec(text) ?? [];
    if (open && path === file) Object.assign(open, { line: Number(line), column: Number(column) });
    if (text === '' || path === file) open = undefined;
  }
  return diagnostics;
}
