import type { Crates } from '../../cargo/crates.js';
import { cratesOf } from '../../cargo/doctest-flags.js';
import type { Packages } from '../../cargo/packages.js';
import type { StageRun } from '../../model/stage.js';
import { usesCrate } from '../../rust/harnesses/use.js';
import { tokenize, wordsIn } from '../../rust/tokens.js';
import { groupBy } from '../../support/collections.js';
import type { Job, Tool } from '../tool.js';
import { unsupportedAt } from './exit.js';

/** Gives each job the crates that a doctest of its book's package gets, or an `obstacle` if it cannot have them. */
export async function supplyCrates(
  tasks: readonly { tool: Tool; job?: Job }[],
  packages: Packages,
): Promise<void> {
  for (const [tool, own] of groupBy(tasks, ({ tool }) => tool)) {
    const jobs = own.flatMap(({ job }) => job ?? []);
    for (const [book, group] of groupBy(jobs, ({ example }) => example.book)) {
      if (!book.package || book.manifest === undefined) continue;
      // If the tool cannot use crates, the default tool builds them, only to learn which examples need them.
      const built = await packages.build(book.package, tool.crateCompiler);
      if (built.errors !== undefined) {
        for (const job of group) job.obstacle = buildFailure(built.errors);
        continue;
      }
      const crates = cratesOf(built, book.manifest, book.package.target);
      for (const job of group) {
        if (tool.crateCompiler) job.crates = crates;
        else withholdCrates(job, crates, tool);
      }
    }
  }
}

/** For a tool that cannot use crates: passes Cargo's variables, and marks an example that needs more as unsupported. */
function withholdCrates(job: Job, crates: Crates, tool: Tool): void {
  const need = needOf(job.example.source, crates);
  job.env = { ...crates.env, ...job.env };
  if (need)
    job.obstacle = unsupportedAt(
      'check',
      'crates',
      `${need}, and bookrunner cannot give crates to ${tool.name}`,
    );
}

function needOf(source: string, { names, flags }: Crates): string | undefined {
  const name = names.find(
    (name) => name !== 'kani' && (usesCrate(source, name) || usesCrate(source, `r#${name}`)),
  );
  if (name !== undefined) return `it uses the crate \`${name}\``;
  const words = wordsIn(tokenize(source).trees);
  if (![...words].some((word) => word.startsWith('cfg'))) return undefined;
  const key = flags
    .flatMap((flag, index) => (flags[index - 1] === '--cfg' ? flag.split('=', 1) : []))
    .find((key) => words.has(key));
  return key && `it asks for the package's \`cfg(${key})\``;
}

/** A crash, not a failure: a broken dependency must not satisfy a `compile_fail`. */
function buildFailure(errors: string): StageRun {
  const message = `its crates do not build: ${errors.split('\n')[0]}`;
  return { stage: 'check', status: 'crash', output: errors, cause: { kind: 'crash', key: message, message } };
}
