// Reduces one failure. A candidate is kept if both the failing tool and rustc treat it as they treat the example.
import type { Stage, Status } from '../model/stage.js';
import type { ToolResult } from '../results/schema.js';
import type { Task } from '../run/jobs.js';
import { VALID_PROGRAM } from '../tools/common/unlocated-failure.js';
import { parseOnlyJob } from '../tools/registry.js';
import type { Attempt, Job, Tool } from '../tools/tool.js';
import { keepsRiskyCode } from './risky-code.js';
import { type Oracle, Search } from './search.js';
import { gatesIn, SyntaxGuard } from './syntax-guard.js';
import { type RunJob, Witness } from './witness.js';

/** A tool, and the job in which it is given each candidate. */
interface Question {
  tool: Tool;
  job: Job;
}

export interface Case {
  own: Question;
  reference: Question;
  /** rustc's original job. For a parser, `reference` only parses. */
  wholeReference: Job;
  /** How the tool's last stage ended in the run. */
  status: Status;
}

/** The outcome of a reduction. It is an `Attempt` without stages, so that the result cache can store it. */
export interface Found extends Attempt {
  shrunk?: Pick<ToolResult, 'reduced' | 'reducedOutput' | 'reducedGates'>;
}

/** The jobs for reducing a failure, which stop at the stage that failed. Undefined if the tool or rustc had no job. */
export function caseOf(
  { tool, job, reference }: Task,
  { stages, rustcErrors }: ToolResult,
): Case | undefined {
  const last = stages.at(-1);
  if (!job || job.obstacle || !last || !reference?.job) return undefined;
  const upTo = (whole: Job, through: Stage): Job => ({
    ...whole,
    expectation: { kind: 'succeed', through },
    lastStage: through,
    wantsStdout: through === 'verify' ? job.wantsStdout : undefined,
  });
  // Invalid code must stay invalid, and rustc may find that only in a later stage. A candidate that builds is not run.
  const lastCompiled = job.lastStage === 'verify' ? 'codegen' : job.lastStage;
  const referenceStage = rustcErrors?.length ? lastCompiled : last.stage;
  const referenceJob =
    tool.scope === 'parse' ? parseOnlyJob(reference.job, reference.tool.version) : reference.job;
  return {
    own: { tool, job: upTo(job, last.stage) },
    reference: { tool: reference.tool, job: upTo(referenceJob, referenceStage) },
    wholeReference: reference.job,
    status: last.status,
  };
}

export async function reduceCase(
  failure: Case,
  { runJob, width, signal }: { runJob: RunJob; width: Oracle['width']; signal: AbortSignal },
): Promise<Found> {
  const { own, reference } = failure;
  const { source } = own.job.example;
  const tool = new Witness(own.tool, own.job, runJob);
  const isRustc = own.tool === reference.tool && !own.tool.scope;
  const witnesses = isRustc ? [tool] : [tool, new Witness(reference.tool, reference.job, runJob)];
  let search: Search | undefined;
  try {
    const attempts = await Promise.all(witnesses.map((witness) => witness.start()));
    const statuses = attempts.map(({ stages }) => stages.at(-1)?.status);
    // Candidates cannot be compared with a failure that does not repeat, or with a timeout.
    if (statuses[0] !== failure.status || statuses.includes('timeout'))
      return { stages: [], inputs: 'unknown' };
    const read = attempts.map(({ inputs = [] }) => inputs);
    const inputs = read.includes('unknown') ? 'unknown' : read.flat();

    const isSafeToRun = own.job.lastStage === 'verify' ? keepsRiskyCode(source) : () => true;
    const syntax =
      own.tool.scope === 'parse'
        ? new SyntaxGuard(reference.tool, failure.wholeReference, runJob)
        : undefined;
    const blaming = witnesses.find(({ original }) => original?.line !== undefined);
    const holds: Oracle['holds'] = async (candidate, line) => {
      if (!isSafeToRun(candidate)) return false;
      for (const witness of witnesses.toSorted((a, b) => a.cost - b.cost))
        if (!(await witness.confirms(candidate, witness === blaming ? line : undefined))) return false;
      return (await syntax?.admits(candidate)) ?? true;
    };
    // If an empty program fails alike, the fault is not in the example's code.
    if (await holds(VALID_PROGRAM)) return { stages: [], inputs };

    search = new Search(source, blaming?.original?.line, {
      holds,
      width,
      isSyntaxOnly: syntax !== undefined,
    });
    await search.run();
    const reduced = search.best;
    const gates = (await syntax?.gatesOf(reduced)) ?? gatesIn(reduced);
    const reducedOutput = (await tool.symptomOn(reduced)).output || undefined;
    return {
      stages: [],
      inputs,
      shrunk: { reduced, reducedOutput, reducedGates: gates.length > 0 ? gates : undefined },
    };
  } catch (error) {
    if (!signal.aborted) throw error;
    return { stages: [], shrunk: search && search.best !== source ? { reduced: search.best } : undefined };
  }
}
