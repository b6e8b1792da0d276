// Turns rustdoc's warnings and errors about a library's docs into problems.
import { resolve } from 'node:path';
import * as z from 'zod';
import type { RustdocCall } from '../../cargo/build/recorder.js';
import { hasFlag } from '../../cargo/flags.js';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';

const diagnosticSchema = z.object({
  level: z.enum(['error', 'warning']),
  message: z.string(),
  spans: z.array(z.object({ file_name: z.string(), line_start: z.number(), is_primary: z.boolean() })),
  children: z.array(z.object({ level: z.string(), message: z.string() })),
});

export type Diagnostic = z.infer<typeof diagnosticSchema>;

const CLOSING_COUNT = /^(aborting due to |\d+ warnings? emitted)/;

/** Parses the stderr of `--error-format=json`. Other lines, which a proc macro may print, are skipped. */
export function parseDiagnostics(stderr: string): Diagnostic[] {
  return stderr.split('\n').flatMap((line) => {
    try {
      const diagnostic = diagnosticSchema.parse(JSON.parse(line));
      return diagnostic.spans.length === 0 && CLOSING_COUNT.test(diagnostic.message) ? [] : [diagnostic];
    } catch {
      return [];
    }
  });
}

/** Paths are relative to `cwd`. A diagnostic without a span is reported at the library's `root` file. */
export function problemOf(
  { level, message, spans, children }: Diagnostic,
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
