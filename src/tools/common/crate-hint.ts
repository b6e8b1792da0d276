import { RUNTIME_CRATES } from '../harnesses/runtime-crates.js';
import type { Attempt, Job } from '../tool.js';

// How rustc, from 1.63 on, words a first path segment or an `extern crate` that it cannot find.
const UNRESOLVED_CRATE =
  /(?:can't find crate for|unlinked crate|undeclared crate or module|missing crate|no external crate|could not find(?= `\w+` in the list of imported crates)) `(\w+)`/;

/** Adds to an error about an unknown crate how to bring that crate. */
export function withCrateHint(attempt: Attempt, job: Job): Attempt {
  const last = attempt.stages.at(-1);
  const isUnresolved = ['E0432', 'E0433', 'E0463'].includes(last?.cause?.key ?? '');
  const name = isUnresolved ? UNRESOLVED_CRATE.exec(last?.output ?? '')?.[1] : undefined;
  if (name === undefined || !last?.cause) return attempt;
  const isGiven =
    (job.example.edition === '2015' && RUNTIME_CRATES.includes(name)) ||
    job.crates?.flags.some((flag) => flag.startsWith(`${name}=`));
  const hint = isGiven
    ? `edition 2015 needs \`extern crate ${name};\`; or set a later \`edition\` for the book`
    : `if \`${name}\` is a crate, name a package that has it with \`--manifest-path Cargo.toml\`, or with \`manifest\` on the book in the config`;
  return { ...attempt, stages: attempt.stages.with(-1, { ...last, cause: { hint, ...last.cause } }) };
}
