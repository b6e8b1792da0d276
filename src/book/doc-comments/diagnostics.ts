// Turns rustdoc's warnings and errors about a library's docs into problems.
import { resolve } from 'node:path';
import type { RustdocCall } from '../../cargo/build/recorder.js';
import { hasFlag } from '../../cargo/flags.js';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import type { ErrorOrWarning } from '../../rust/diagnostics.js';

/** Paths are relative to `cwd`. A diagnostic without a span is reported at the library's `root` file. */
export function problemOf(
  { level, message, spans, children }: ErrorOrWarning,
  cwd: string,
  root: string,
): Problem {
  const span = spans.find(({ is_primary }) => is_primary);
  const place = { file: resolve(cwd, span?.file_name ?? root), line: span?.line_start };
  const text = [`rustdoc: ${message}`, ...children.map((child) => `${child.level}: ${child.message}`)].join(
    '\n',
  );
  return level === 'error'
    ? errorAt(place, 'rustdoc-error', text)
    : warningAt(place, 'rustdoc-warning', text);
}

// Flags for rustdoc's own test runner, which bookrunner never starts.
const UNFOLLOWED_FLAGS = ['--no-run', '--test-args', '--test-builder', '--test-builder-wrapper'];

export function unfollowedFlagProblems({ args }: RustdocCall, manifest: string): Problem[] {
  return UNFOLLOWED_FLAGS.filter((flag) => hasFlag(args, flag)).map((flag) => {
    const message = `\`${flag}\` among rustdoc's flags has no effect under bookrunner; see \`--help\` for its own flags`;
    return warningAt({ file: manifest }, 'rustdoc-warning', message);
  });
}
