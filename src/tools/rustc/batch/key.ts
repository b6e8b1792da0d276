// Which jobs can share a batch.
import { splitBody } from '../../../rust/statements.js';
import { tokenize, wordsIn } from '../../../rust/tokens.js';
import type { Compiler } from '../../common/compiler.js';
import type { Job } from '../../tool.js';
import { compilationOf, emitFlag, hasOnlyPlainFlags } from '../arguments.js';
import { type Root, rootOf } from './crate-root.js';
import { hazardOf } from './hazards.js';
import { includedCode } from './includes.js';

// AddressSanitizer guards each object by itself, and each example has a process of its own.
const SANITIZER_FLAGS = ['-Zsanitizer=address', '-Zallow-features='];

export function batchKeyOf(compiler: Compiler, job: Job): string | undefined {
  const { tags, source } = job.example;
  const { kind } = job.expectation;
  if ((kind !== 'succeed' && kind !== 'panic') || tags.testHarness || tags.standaloneCrate) return undefined;
  // A batch always does codegen, which such a job must not reach.
  if (job.lastStage === 'check') return undefined;
  // A runner may move the program, and the IR is known only as the host's.
  const target = job.example.book.package?.target ?? compiler.target;
  if (job.crates?.runner || target !== compiler.target) return undefined;
  const compilation = compilationOf(compiler, job);
  const flags = compilation.extraFlags.filter((flag) => !SANITIZER_FLAGS.includes(flag));
  if (compilation.runtimeCrates.length > 0 || !hasOnlyPlainFlags(flags)) return undefined;
  const { trees, wellFormed } = tokenize(source);
  const body = splitBody(trees);
  if (!wellFormed || hazardOf(trees, body, compilation) !== undefined) return undefined;
  const { lines } = rootOfJob(job, compilation.edition, body);
  // A crate that is linked for one example brings its start-up code, allocator and impls to all of them.
  const words = wordsIn([...trees, ...(includedCode(trees, compilation.env) ?? [])]);
  const crates = job.crates?.names.filter((name) => words.has(name));
  return JSON.stringify([compilation, lines, crates, job.lastStage, emitFlag('codegen', job), job.timeouts]);
}

export function rootOfJob(
  { example, crates }: Job,
  edition: string,
  body = splitBody(tokenize(example.source).trees),
): Root {
  return rootOf(example.source, body, edition === '2015' ? [] : (crates?.names ?? []));
}
