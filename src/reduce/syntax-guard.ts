// rustc's parser accepts more than Rust: unstable syntax, and mistakes that later passes report. Other parsers reject
// much of that, so a reduction that only had to parse would drift from the example's construct to such code.
import { locateFeatures } from '../rust/features/detect.js';
import { once } from '../support/collections.js';
import { causeOfErrors } from '../tools/common/rejection.js';
import type { Job, Tool } from '../tools/tool.js';
import type { RunJob } from './witness.js';

const MISSING_GATE = /help: add `#!\[feature\((\w+)\)\]`/g;
// Errors without a code that come from removing a definition, and so are not about syntax.
const UNRESOLVED = /^cannot (find|determine resolution)/;

/** What rustc's check says of the syntax of a source. */
interface Syntax {
  missingGates: string[];
  /** The keys of the errors without an error code. Syntax errors are recognised by having none. */
  faults: string[];
}

/** Rejects a parser's candidates that add unstable or invalid syntax. Their names and types may be wrong. */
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
        // rustc names the missing gate only if it accepts unstable features.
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
