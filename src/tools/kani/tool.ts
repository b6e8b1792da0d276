import { totalmem } from 'node:os';
import type { Stage } from '../../model/stage.js';
import { SetupError } from '../../support/errors.js';
import { findProgram } from '../../support/find-program.js';
import { stampOf } from '../../support/hash.js';
import { hostTarget } from '../../support/host-target.js';
import { quoteWord, shellCommand } from '../../support/shell-words.js';
import type { ToolDefinition } from '../definition.js';
import { SOURCE_FILE } from '../common/exit.js';
import { probe } from '../common/probe.js';
import { shownVariables } from '../common/shown-command.js';
import { folderToRead } from '../common/source-file.js';
import type { Job, Tool } from '../tool.js';
import { withCoverage } from './coverage.js';
import { inputOf } from './harness.js';
import { invocationOf } from './invocation.js';
import { KaniRun } from './stages.js';

const HOW_TO_INSTALL = 'Install it with:\n  cargo install --locked kani-verifier\n  cargo kani setup';

const MIB = 2 ** 20;
// CBMC often needs more memory than an example's program is allowed. `memory-limit-mib` overrides this default.
const CBMC_MEMORY_BYTES = Math.max(2048 * MIB, Math.min(16_384 * MIB, totalmem() * 0.75));

const SLOW_START_MS = 10_000;

/** The tool that verifies examples with the Kani model checker. Never batched: each result measures Kani itself. */
export async function createKaniTool(definition: ToolDefinition, memoryLimitMib?: number): Promise<Tool> {
  const path = findProgram(definition.program);
  if (path === undefined) throw new SetupError(`\`${definition.program}\` was not found. ${HOW_TO_INSTALL}`);
  const version = await versionOf(path, definition);
  const memoryBytes = memoryLimitMib === undefined ? CBMC_MEMORY_BYTES : memoryLimitMib * MIB;
  const identity = JSON.stringify([version, stampOf(path), definition]);
  return withCoverage({
    name: definition.name,
    version,
    target: hostTarget(),
    cacheKey: () => Promise.resolve(identity),
    commands(job, sourcePath) {
      const at = (stage: Stage): string => commandOf(definition, job, stage, sourcePath);
      return Promise.resolve({ check: at('check'), codegen: at('codegen'), verify: at('verify') });
    },
    run: (job, workspace) =>
      new KaniRun({ ...definition, program: path, memoryBytes }, job, workspace).attempt(),
  });
}

/** Kani's first call may download and install it, so this call has no timeout and comes before any job. */
async function versionOf(path: string, { program, env }: ToolDefinition): Promise<string> {
  const note = `Waiting for \`${program} --version\`. Its first call sets Kani up, which can take minutes.`;
  const slow = setTimeout(() => console.error(note), SLOW_START_MS);
  const { text, failed } = await probe(path, ['--version'], env, Infinity).finally(() => clearTimeout(slow));
  if (failed) throw new SetupError(`\`${program} --version\` failed: ${text}\n${HOW_TO_INSTALL}`);
  return (text.match(/^(kani|CBMC) .*\d.*/gim) ?? [text]).join(', ');
}

/**
 * The command that reproduces a stage. It runs on a temporary copy, as the harness must be appended and Kani writes
 * beside its input.
 */
function commandOf(kani: ToolDefinition, job: Job, stage: Stage, sourcePath: string): string {
  const invocation = invocationOf(kani, job);
  const args = invocation.args({ file: SOURCE_FILE, targetFolder: 'target', verifies: stage === 'verify' });
  const chapterFolder = folderToRead(job);
  const { code, appendix } = inputOf(job, stage);
  const printCode = code === job.example.source ? ['cat', sourcePath] : ['printf', '%s', code];
  const steps = [
    'dir=$(mktemp -d)',
    `{ ${shellCommand(printCode)}; echo ${quoteWord(appendix)}; } > "$dir/${SOURCE_FILE}"`,
    'cd "$dir"',
    ...(chapterFolder === undefined
      ? []
      : [`mkdir target && { ln -s ${quoteWord(chapterFolder)}/* . || true; }`]),
    shellCommand([kani.program, ...args], shownVariables(invocation.env)),
  ];
  return `(${steps.join(' && ')})`;
}
