import type { StageRun } from '../../model/stage.js';
import { displayPath } from '../../support/paths.js';
import { RUNTIME_CRATES } from '../harnesses/runtime-crates.js';
import type { Attempt, Job } from '../tool.js';

// rustc's messages for an unresolved crate, from 1.63 on.
const UNRESOLVED_CRATE =
  /(?:can't find crate for|unlinked crate|undeclared crate or module|missing crate|no external crate|could not find(?= `\w+` in the list of imported crates)) `(\w+)`/;

const GATED_ITEM = /the item is gated behind the `(.+?)` feature/;

/** Adds a hint to a failure that a setting of the book would fix. */
export function withHint(attempt: Attempt, job: Job): Attempt {
  const last = attempt.stages.at(-1);
  const hint = last && (crateHint(last, job) ?? workingDirHint(last, job));
  if (hint === undefined || !last?.cause) return attempt;
  return { ...attempt, stages: attempt.stages.with(-1, { ...last, cause: { hint, ...last.cause } }) };
}

function crateHint({ cause, output = '' }: StageRun, { example, crates }: Job): string | undefined {
  if (!['E0425', 'E0432', 'E0433', 'E0463', 'E0599'].includes(cause?.key ?? '')) return undefined;
  const request = example.book.package;
  const mayAddFeatures = request !== undefined && !request.featureFlags.includes('--all-features');
  const feature = GATED_ITEM.exec(output)?.[1];
  if (feature !== undefined && mayAddFeatures) {
    return `the item needs the feature \`${feature}\`; add it to \`features\` on the book, or name it on the command line`;
  }
  const name = UNRESOLVED_CRATE.exec(output)?.[1];
  if (name === undefined) return undefined;
  if (example.edition === '2015' && [...RUNTIME_CRATES, ...(crates?.names ?? [])].includes(name)) {
    return `edition 2015 needs \`extern crate ${name};\`; or set a later \`edition\` for the book`;
  }
  if (crates?.names.includes(name)) return undefined;
  if (!request) {
    return `if \`${name}\` is a crate, name a package that has it with \`--manifest-path Cargo.toml\`, or with \`manifest\` on the book in the config`;
  }
  const optional = mayAddFeatures ? ', or switch on the feature that brings it' : '';
  return `the package has no dependency \`${name}\`; add it to the \`[dev-dependencies]\` of \`${displayPath(example.book.manifest ?? '')}\`${optional}`;
}

function workingDirHint({ stage, output = '' }: StageRun, { workingDir }: Job): string | undefined {
  if (stage !== 'verify' || workingDir || !output.includes('No such file or directory')) return undefined;
  return 'programs run in an empty folder; if this one reads your files, set `working-dir` on the book in the config';
}
