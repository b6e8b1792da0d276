import { join } from 'node:path';
import type { StageRun } from '../../model/stage.js';
import { usesCrate } from '../../rust/harnesses/use.js';
import { tokenize, wordsIn } from '../../rust/tokens.js';
import { groupBy } from '../../support/collections.js';
import { SetupError } from '../../support/errors.js';
import { displayPath, isFile, isFolder } from '../../support/paths.js';
import { unsupportedAt } from './exit.js';
import { folderToRead } from './source-file.js';
import type { Job, Tool } from '../tool.js';

export interface CrateOptions {
  /** The manifest for every book, in place of their own. */
  manifestPath?: string;
  cacheFolder?: string;
  signal?: AbortSignal;
  /** Cargo may take minutes. */
  onBuild?: (manifest: string) => void;
}

/** Gives each job whose example names a crate of its book's package those crates, or the obstacle to that. */
export async function supplyCrates(
  tasks: readonly { tool: Tool; job?: Job }[],
  options: CrateOptions,
): Promise<void> {
  for (const [tool, own] of groupBy(tasks, ({ tool }) => tool)) {
    const jobs = own.flatMap(({ job }) => job ?? []);
    for (const [manifest, group] of groupBy(
      jobs,
      ({ example }) => options.manifestPath ?? example.book.manifest,
    )) {
      if (manifest === undefined) continue;
      await supply(tool, group, findManifest(manifest), options).catch((error: unknown) => {
        if (!options.signal?.aborted) throw error;
        for (const job of group) job.obstacle = buildFailure('');
      });
    }
  }
}

function findManifest(path: string): string {
  const manifest = isFolder(path) ? join(path, 'Cargo.toml') : path;
  if (!isFile(manifest)) throw new SetupError(`the manifest \`${displayPath(manifest)}\` does not exist`);
  return manifest;
}

async function supply(tool: Tool, jobs: Job[], manifest: string, options: CrateOptions): Promise<void> {
  const { openPackage } = await import('../../cargo/package.js');
  const compiler = tool.crateCompiler?.(jobs[0]?.env ?? {});
  const offer = await openPackage(manifest, compiler, options);
  if (!compiler) {
    for (const job of jobs) {
      const name = offer.names.find((name) => name !== 'kani' && usesCrate(job.example.source, name));
      const message = `it uses the crate \`${name}\`, and bookrunner cannot give crates to ${tool.name}`;
      if (name !== undefined) job.obstacle = unsupportedAt('check', 'crates', message);
    }
    return;
  }

  const users = jobs.filter((job) => mayUseAny(job, offer.names));
  if (users.length === 0) return;
  options.onBuild?.(manifest);
  const built = await offer.build(compiler);
  for (const job of users) {
    if (typeof built === 'string') job.obstacle = buildFailure(built);
    else job.crates = built;
  }
}

/** The others get no crates, so they are still batched, and stay cached when a crate changes. */
function mayUseAny(job: Job, names: readonly string[]): boolean {
  const { source } = job.example;
  if (folderToRead(job) !== undefined || source.includes('CARGO_')) return true;
  const words = wordsIn(tokenize(source).trees);
  return names.some((name) => words.has(name));
}

/** A crash and not a failure, since it says nothing about the example: `compile_fail` must not pass by it. */
function buildFailure(output: string): StageRun {
  const start = output.search(/^error/m);
  const errors = output.slice(Math.max(start, 0));
  const message = `its crates do not build: ${errors.split('\n')[0]}`;
  return { stage: 'check', status: 'crash', output: errors, cause: { kind: 'crash', key: message, message } };
}
