import type { Tool } from '../tool.js';
import { commandsAlone, runAlone } from './alone.js';
import { chapterContext, crateCompilerOf } from './arguments.js';
import { buildBatch } from './batch/batch.js';
import { batchKeyOf } from './batch/key.js';
import { type CompilerSpec, findCompiler } from '../common/compiler.js';
import { withCoverage } from './coverage/record.js';
import { showingOperands } from './harnesses/operands.js';

/** The tool that compiles an example with rustc and verifies it by running it. */
export async function createRustcTool(spec: CompilerSpec): Promise<Tool> {
  const compiler = await findCompiler(spec);
  return withCoverage(compiler, {
    name: spec.name,
    version: compiler.version,
    target: compiler.target,
    cacheKey: (job) => Promise.resolve(JSON.stringify([compiler.identity, chapterContext(job)])),
    commands: (job, sourcePath) => Promise.resolve(commandsAlone(compiler, job, sourcePath)),
    run: (job, workspace) => showingOperands(job, (variant) => runAlone(compiler, variant, workspace)),
    crateCompiler: (env) => crateCompilerOf(compiler, env),
    batching: {
      keyOf: (job) => batchKeyOf(compiler, job),
      build: (jobs, workspace) => buildBatch(compiler, jobs, workspace),
    },
  });
}
