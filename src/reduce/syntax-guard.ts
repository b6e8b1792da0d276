// rustc parses more than Rust: unstable syntax, and mistakes that it reports later. A parser lacks many of those
// too, so a reduction that only had to parse would slide from the example's construct to one of them.
import { locateFeatures } from '../rust/features/detect.js';
import { once } from '../support/collections.js';
import { causeOfErrors } from '../tools/common/rejection.js';
import type { Job, Tool } from '../tools/tool.js';
import type { RunJob } from './witness.js';

const MISSING_GATE = /help: add `#!\[feature\((\w+)\)\]`/g;
// The uncoded errors that come of removing a definition.
const UNRESOLVED = /^cannot (find|determine resolution)/;

/** What rustc's check says of the syntax of a source. */
interface Syntax {
  missingGates: string[];
  /** The kinds of error that have no code. */
  faults: string[];
}

/** Holds a parser's candidates to the syntax of the example. Their names and types may be wrong. */
export class SyntaxGuard {
  private readonly known = new Map<string, Promise<Syntax>>();

  constructor(
    private readonly rustc: Tool,
    private readonly job: Job,
    private readonly runJob: RunJob,
  ) {}

  /** Whether the candidate needs no gate, and has no fault, that the example does not. */
  async admits(candidate: string): Promise<boolean> {
    const { source } = this.job.example;
    const [before, after] = [await this.check(source), await this.check(candidate)];
    const gates = [...gatesIn(source), ...before.missingGates];
    return (
      after.missingGates.every((gate) => gates.includes(gate)) &&
      after.faults.every((fault) => before.faults.includes(fault))
    );
  }

  /** The gates that the source needs, whether or not it still enables them. */
  async gatesOf(source: string): Promise<string[]> {
    return [...new Set([...gatesIn(source), ...(await this.check(source)).missingGates])];
  }

  private check(source: string): Promise<Syntax> {
    return once(this.known, source, async () => {
      const { job } = this;
      const { stages } = await this.runJob(this.rustc, {
        ...job,
        example: { ...job.example, source },
        expectation: { kind: 'succeed', through: 'check' },
        lastStage: 'check',
        // Only a compiler that is unlocked names the gate.
        env: { ...job.env, RUSTC_BOOTSTRAP: '1' },
      });
      const { output = '', diagnostics = [] } = stages[0] ?? {};
      return {
        missingGates: [...output.matchAll(MISSING_GATE)].map(([, gate = '']) => gate),
        faults: diagnostics
          .filter(({ code, message }) => code === undefined && !UNRESOLVED.test(message))
          .flatMap((diagnostic) => causeOfErrors([diagnostic])?.key ?? []),
      };
    });
  }
}

export function gatesIn(source: string): string[] {
  return [
    ...new Set(
      locateFeatures(source).flatMap(({ feature }) => /^feature\((\w+)\)$/.exec(feature)?.[1] ?? []),
    ),
  ];
}
