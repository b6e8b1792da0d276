// Has rustc expand a crate: its modules, `cfg`s and own macros. The dependencies are not built, so none of their code
// runs. rustc reports them as missing, but still prints the expanded crate.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { CrateCompiler } from '../../../cargo/crates.js';
import { type Problem, warningAt } from '../../../model/problem.js';
import type { Exit } from '../../../process/command.js';
import { runProcess } from '../../../process/process.js';
import { readDepInfo } from '../../../rust/dep-info.js';
import { parseMessages } from '../../../rust/diagnostics.js';
import { PACKAGE_ROOT } from '../../../support/package.js';
import { isFile } from '../../../support/paths.js';
import { describeEnd } from '../../common/exit.js';
import type { CrateRoot } from './roots.js';

export interface Expansion {
  root: CrateRoot;
  /** The expanded crate. Undefined if expansion failed, and `problems` then says why. */
  source?: string;
  /** The absolute paths of its Rust files. */
  files: string[];
  problems: Problem[];
}

const TIMEOUT_SECONDS = 300;
const KEPT_BYTES = 128 * 1024 * 1024;
const MARKERS = join(PACKAGE_ROOT, 'runtime/kani_markers/src/lib.rs');
// The codes for a module with no file, and with two.
const MODULE_ERRORS = ['E0583', 'E0761'];
const FROM_MISSING_CRATES = /^(cannot find|cannot determine resolution|aborting due to)/;

export async function expandCrates(
  roots: readonly CrateRoot[],
  compiler: CrateCompiler,
): Promise<Expansion[]> {
  const folder = mkdtempSync(join(tmpdir(), 'bookrunner-list-'));
  const rustc = (args: string[], env = {}): Promise<Exit> =>
    runProcess(
      {
        program: compiler.path,
        args: [...args, '--cap-lints=allow'],
        env: { ...compiler.env, ...env, RUSTC_BOOTSTRAP: '1' },
        cwd: folder,
        writable: [folder],
        timeoutSeconds: TIMEOUT_SECONDS,
        keepBytes: KEPT_BYTES,
        splitsOutput: true,
      },
      { memoryBytes: Infinity },
    );

  async function expand(root: CrateRoot, index: number): Promise<Expansion> {
    const list = join(folder, `${index}.d`);
    const exit = await rustc([...argumentsFor(root), `--emit=dep-info=${list}`], {
      CARGO_MANIFEST_DIR: root.packageFolder ?? dirname(root.file),
    });
    const problems = problemsIn(exit.stderr ?? '');
    const files = readDepInfo(list)?.map((file) => resolve(file));
    if (!exit.stdout || !files || (exit.code !== 0 && exit.code !== 1))
      return unexpanded(root, `rustc ${describeEnd(exit)}`, problems);
    const sources = files.filter((file) => file === root.file || (file.endsWith('.rs') && isFile(file)));
    return { root, source: exit.stdout, files: [...new Set(sources)], problems };
  }

  try {
    const flags = ['--edition=2021', '--crate-name=kani', '--crate-type=proc-macro', '--extern=proc_macro'];
    const built = await rustc([MARKERS, ...flags]);
    const expansions: Expansion[] = [];
    for (const [index, root] of roots.entries()) {
      const why = 'that needs rustc 1.88 or later, and a linker';
      expansions.push(built.code === 0 ? await expand(root, index) : unexpanded(root, why));
    }
    return expansions;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function argumentsFor({ file, edition, features, isTest }: CrateRoot): string[] {
  return [
    ...[file, '--crate-name=listed', `--edition=${edition}`, isTest ? '--test' : '--crate-type=lib'],
    ...['--cfg=kani', '--extern=kani', '-L.', ...features.map((name) => `--cfg=feature="${name}"`)],
    ...['-Zcrate-attr=feature(register_tool)', '-Zcrate-attr=register_tool(bookrunner)'],
    ...['-Cpanic=abort', '-Zpanic-abort-tests', '-Zunpretty=expanded', '--error-format=json'],
  ];
}

function unexpanded(root: CrateRoot, why: string, problems: Problem[] = []): Expansion {
  const message = `the crate could not be expanded (${why}), so this file alone is listed, without its modules, macros and \`cfg\`s`;
  return { root, files: [root.file], problems: [...problems, warningAt(root, 'unlisted-harness', message)] };
}

/** The errors that may hide a part of the crate: a missing module, bad syntax, a failed `include!`. */
function problemsIn(stderr: string): Problem[] {
  return parseMessages(stderr).flatMap(({ level, message, code, spans }) => {
    const [span] = spans;
    if (level !== 'error' || !span) return [];
    if (code ? !MODULE_ERRORS.includes(code.code) : FROM_MISSING_CRATES.test(message)) return [];
    const isIncluded = span.text.some(({ text }) => text.includes('include!'));
    if (message.startsWith('environment variable') && !isIncluded) return [];
    const place = { file: resolve(span.file_name), line: span.line_start };
    return warningAt(place, 'unlisted-harness', `${message}; harnesses may be missing from the list`);
  });
}
