import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { definitionsIn } from '../../coverage/definitions.js';
import { type Raw, RAW_SUFFIX, readRaw } from '../../coverage/formats.js';
import { unlistedAmong } from '../../coverage/measure.js';
import { sumRegions } from '../../coverage/regions.js';
import type { FunctionCoverage, Recording } from '../../model/coverage.js';
import { compareText, groupBy } from '../../support/collections.js';
import { SetupError } from '../../support/errors.js';
import { displayPath } from '../../support/paths.js';
import type { Attempt, Job, Tool, Workspace } from '../tool.js';

/** Adds coverage recording to a Kani tool. */
export function withCoverage(tool: Tool): Tool {
  return {
    ...tool,
    prepareCoverage: () => Promise.resolve(),
    obstacleToCoverage: ({ cause }) =>
      cause?.kind === 'unwinding' || cause?.kind === 'unsupported'
        ? `Kani cannot record coverage after this failure: ${cause.message}`
        : undefined,
    run: (job, workspace) => (job.coverage ? record(tool, job, workspace) : tool.run(job, workspace)),
  };
}

async function record(tool: Tool, job: Job, workspace: Workspace): Promise<Attempt> {
  let input: string | undefined;
  // Kani refuses a switch that is given twice.
  const added = ['-Z', 'source-coverage', ...(job.flags.includes('--coverage') ? [] : ['--coverage'])];
  const attempt = await tool.run(
    { ...job, flags: [...job.flags, ...added] },
    {
      ...workspace,
      exec(command) {
        if (command.isExample) input = resolve(workspace.folder, command.args[0] ?? '');
        return workspace.exec(command);
      },
    },
  );
  if (input === undefined) return attempt;

  const fail = (note: string): Attempt => ({
    ...attempt,
    coverage: { recordings: [], note },
    inputs: 'unknown',
  });
  const recordings: Recording[] = [];
  for (const path of rawFilesBeside(input)) {
    try {
      const harness = harnessOf(basename(path, RAW_SUFFIX), attempt);
      recordings.push({ harness, functions: functionsOf(readRaw(path), input, workspace) });
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      return fail(`Kani's ${error.message.replace(displayPath(path), basename(path))}`);
    }
  }
  if (recordings.every(({ functions }) => functions.length === 0))
    return fail('Kani wrote no coverage of the example');
  recordings.sort((a, b) => compareText(a.harness ?? '', b.harness ?? ''));
  return { ...attempt, coverage: { recordings: withUnlisted(recordings, job.example.source) } };
}

/** Kani writes raw files beside its input, ignoring `--target-dir`. Symlinks lead into the book, and are skipped. */
function rawFilesBeside(input: string): string[] {
  return readdirSync(dirname(input), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name.startsWith('kanicov_'))
    .map(({ name }) => join(dirname(input), name))
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => path.endsWith(RAW_SUFFIX));
}

/** Finds the harness of a raw file, whose name is the harness's mangled path: each segment preceded by its length. */
function harnessOf(mangled: string, { harnesses }: Attempt): string | undefined {
  if (!harnesses) return undefined;
  const lengthPrefixed = (name: string): string =>
    name
      .split('::')
      .map((part) => `${part.length}${mangled.startsWith('_R') && part.startsWith('_') ? '_' : ''}${part}`)
      .join('');
  const path = mangled.replace(/17h[0-9a-f]{16}E$/, '');
  const longestFirst = harnesses.map(({ name }) => name).sort((a, b) => b.length - a.length);
  return longestFirst.find((name) => path.endsWith(lengthPrefixed(name))) ?? mangled;
}

/** The functions of the example's own file. Kani also lists those of its library and of `std`. */
function functionsOf({ data }: Raw, input: string, { folder }: Workspace): FunctionCoverage[] {
  const checks = Object.entries(data).flatMap(([file, own]) => (resolve(folder, file) === input ? own : []));
  return [...groupBy(checks, (check) => check.function)].map(([name, own]) => ({
    name,
    regions: sumRegions(
      own.map(({ region, status }) => ({ ...region, count: Number(status === 'COVERED') })),
    ),
  }));
}

/** Adds one unreached region for each function that no harness can call, since Kani omits those. */
function withUnlisted(recordings: readonly Recording[], source: string): Recording[] {
  const listed = recordings.flatMap(({ functions }) => functions);
  const unlisted = unlistedAmong(definitionsIn(source), listed).map(({ name, start, end }) => ({
    name,
    regions: [{ start, end, count: 0 }],
  }));
  return recordings.map(({ harness, functions }) => ({ harness, functions: [...functions, ...unlisted] }));
}
