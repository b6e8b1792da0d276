import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { FunctionCoverage, Region } from '../../../model/coverage.js';
import { describeEnd, verdictOfUnfinished } from '../../common/exit.js';
import type { Command } from '../../../process/command.js';
import type { Workspace } from '../../tool.js';
import type { LlvmTools } from './llvm-tools.js';

/** An instance of a function, under its mangled name. */
interface Instance extends FunctionCoverage {
  /** The base name of its source file. */
  file: string;
}

export type Profile = { instances: Instance[]; error?: undefined } | { error: string };

type ExportedRegion = [
  startLine: number,
  startColumn: number,
  endLine: number,
  endColumn: number,
  count: number,
  file: number,
  expandedFile: number,
  kind: number,
];

interface Export {
  data: { functions: { name: string; filenames: string[]; regions: ExportedRegion[] }[] }[];
}

const CODE_REGION = 0;
const TIMEOUT_SECONDS = 120;

/** Merges and exports the raw profiles in `folder`, which the command's program wrote. */
export async function readProfile(
  llvm: LlvmTools,
  { program, env }: Command,
  folder: string,
  workspace: Workspace,
): Promise<Profile> {
  const raws = readdirSync(folder);
  if (raws.length === 0) return { error: 'the program wrote no profile' };
  const steps = {
    'llvm-profdata': [llvm.profdata, 'merge', '--num-threads=1', '-o', 'merged', ...raws],
    'llvm-cov': [
      llvm.cov,
      'export',
      '--num-threads=1',
      '--skip-expansions',
      '--instr-profile=merged',
      program,
    ],
  };
  for (const [name, words] of Object.entries(steps)) {
    // Redirecting to a file keeps the JSON from being truncated or mixed with warnings.
    const args = ['-c', `exec "$@" >${name}.out`, 'sh', ...words];
    const exit = await workspace.exec({
      program: '/bin/sh',
      args,
      env,
      cwd: folder,
      timeoutSeconds: TIMEOUT_SECONDS,
    });
    if (exit.code === 0) continue;
    const end = verdictOfUnfinished(exit, TIMEOUT_SECONDS)?.cause?.message ?? describeEnd(exit);
    const [complaint] = exit.output.replaceAll(`${workspace.folder}/`, '').split('\n');
    return { error: `${name} ${end}${complaint ? `: ${complaint}` : ''}` };
  }
  const exported = JSON.parse(readFileSync(join(folder, 'llvm-cov.out'), 'utf8')) as Export;
  const instances = exported.data
    .flatMap(({ functions }) => functions)
    .map(({ name, filenames: [file = ''], regions }) => ({
      name,
      file: basename(file),
      regions: regions
        .filter(([, , , , , fileId, , kind]) => fileId === 0 && kind === CODE_REGION)
        .map(regionOf),
    }));
  return { instances };
}

function regionOf([startLine, startColumn, endLine, endColumn, count]: ExportedRegion): Region {
  // A count that LLVM derives by subtraction can fall below zero after a panic, and is then exported as 2^63.
  return { start: [startLine, startColumn], end: [endLine, endColumn], count: count > 2 ** 62 ? 0 : count };
}
