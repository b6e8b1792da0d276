import { checkOutput } from '../results/judge/output.js';
import { once } from '../support/collections.js';
import type { Attempt, Job, Tool } from '../tools/tool.js';
import { isSameSymptom, type Symptom, symptomOf } from './symptom.js';

export type RunJob = (tool: Tool, job: Job) => Promise<Attempt>;

// A candidate may loop for ever, so it gets a few times what the example took.
const TIME_FACTOR = 10;
const LEAST_SECONDS = 3;

/** A tool that is asked about each candidate of one example: the failing tool, or rustc. */
export class Witness {
  /** The tool's symptom on the unreduced example. */
  original?: Symptom;
  private seconds = 0;
  private refusals = 0;
  private readonly symptoms = new Map<string, Promise<Symptom>>();

  constructor(
    private readonly tool: Tool,
    private job: Job,
    private readonly runJob: RunJob,
  ) {}

  /** The seconds spent for each candidate that this witness ruled out. The cheaper witness is asked first. */
  get cost(): number {
    return this.seconds / (this.refusals + 1);
  }

  /** Runs the unreduced example alone, since the run's own result may come from a batch and differ in detail. */
  async start(): Promise<Attempt> {
    const { example, timeouts } = this.job;
    const attempt = await this.run(example.source);
    this.original = symptomOf(attempt.stages);
    const limit = Math.max(Math.ceil(this.seconds * TIME_FACTOR), LEAST_SECONDS);
    this.job = { ...this.job, timeouts: { ...timeouts, verify: Math.min(timeouts.verify, limit) } };
    return attempt;
  }

  /** Whether the candidate ends as the example does, and if a `line` is given, at that line. */
  async confirms(source: string, line?: number): Promise<boolean> {
    const found = await this.symptomOn(source);
    const holds =
      this.original !== undefined &&
      isSameSymptom(found, this.original) &&
      (line ?? found.line) === found.line;
    if (!holds) this.refusals++;
    return holds;
  }

  symptomOn(source: string): Promise<Symptom> {
    return once(this.symptoms, source, async () => symptomOf((await this.run(source)).stages));
  }

  private async run(source: string): Promise<Attempt> {
    const { example } = this.job;
    const attempt = await this.runJob(this.tool, { ...this.job, example: { ...example, source } });
    this.seconds += attempt.stages.reduce((sum, { seconds = 0 }) => sum + seconds, 0);
    return { ...attempt, stages: checkOutput(example, attempt.stages).runs };
  }
}
