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
import { invocationOf } from './invocation.js';
import { appendixOf, KaniRun } from './stages.js';

const HOW_TO_INSTALL = 'Install it with:\n  cargo install --locked kani-verifier\n  cargo kani setup';

/** The tool that verifies an example with the Kani model checker. It never batches: each result is a measurement. */
export async function createKaniTool(definition: ToolDefinition): Promise<Tool> {
  const path = findProgram(definition.program);
  if (path === undefined) throw new SetupError(`\`${definition.program}\` was not found. ${HOW_TO_INSTALL}`);
  const { text, failed } = await probe(path, ['--version'], definition.env);
  if (failed) throw new SetupError(`\`${definition.program} --version\` failed: ${text}\n${HOW_TO_INSTALL}`);

  const identity = JSON.stringify([text, stampOf(path), definition]);
  return withCoverage({
    name: definition.name,
    version: (text.match(/^(kani|CBMC) .*/gim) ?? [text]).join(', '),
    target: hostTarget(),
    cacheKey: () => Promise.resolve(identity),
    commands(job, sourcePath) {
      const at = (stage: Stage): string => commandOf(definition, job, stage, sourcePath);
      return Promise.resolve({ check: at('check'), codegen: at('codegen'), verify: at('verify') });
    },
    run: (job, workspace) => new KaniRun({ ...definition, program: path }, job, workspace).attempt(),
  });
}

/** It works on a copy in a fresh folder, since the source lacks our harness and Kani writes beside its input. */
function commandOf(kani: ToolDefinition, job: Job, stage: Stage, sourcePath: string): string {
  const invocation = invocationOf(kani, job);
  const args = invocation.args({ file: SOURCE_FILE, targetFolder: 'target', verifies: stage === 'verify' });
  const chapterFolder = folderToRead(job);
  const steps = [
    'dir=$(mktemp -d)',
    `{ cat ${quoteWord(sourcePath)}; echo ${quoteWord(appendixOf(job, stage))}; } > "$dir/${SOURCE_FILE}"`,
    'cd "$dir"',
    ...(chapterFolder === undefined
      ? []
      : [`mkdir target && { ln -s ${quoteWord(chapterFolder)}/* . || true; }`]),
    shellCommand([kani.program, ...args], shownVariables(invocation.env)),
  ];
  return `(${steps.join(' && ')})`;
}
