import type { CrateCompiler, Crates } from '../cargo/crates.js';
import type { Environment } from '../config/environment.js';
import type { Recording } from '../model/coverage.js';
import type { HarnessResult } from '../model/harness.js';
import type { Scope } from '../model/scope.js';
import type { Stage, StageRun } from '../model/stage.js';
import type { Command, Exit } from '../process/command.js';
import type { Expectation } from '../props/expectation.js';
import type { PreparedExample } from '../props/prepare.js';
import type { ExampleHarnessOptions } from './harnesses/options.js';

/** One example under one tool. */
export interface Job {
  example: PreparedExample;
  expectation: Expectation;
  /** The stages after this one must not run. */
  lastStage: Stage;
  /** The tool's own flags, from props. */
  flags: string[];
  /** Seconds. */
  timeouts: Record<Stage, number>;
  env: Environment;
  harnessOptions: ExampleHarnessOptions;
  /** The crates and variables of the book's package. */
  crates?: Crates;
  /** The `-L` flags of the book's library paths. `stamp` changes whenever a file in those folders does. */
  libraries?: { flags: string[]; stamp: string };
  /** Where the program runs, if not in an empty folder. The stamp changes with the files there. */
  workingDir?: { path: string; stamp: string };
  /** A stage that is the job's whole result, set when the tool cannot start on the example. */
  obstacle?: StageRun;
  /** Record coverage. Only for a tool that has `prepareCoverage`. */
  coverage?: boolean;
  /** Capture the program's `stdout` at verify. */
  wantsStdout?: boolean;
}

/** `stdout` is present only for a job that `wantsStdout`. */
export type ToolStage = StageRun & { stdout?: string };

/** A tool's raw result for one job. Free of scratch paths and ids, so that it can be cached. */
export interface Attempt {
  /** In order, ending with the job's last stage or the first that did not succeed. */
  stages: ToolStage[];
  /** Why the stages end early although none failed. The example is then ignored. */
  unjudged?: string;
  /** The tool has no `scope`, and its command for the deciding stage is missing or just `true`. */
  needsScope?: boolean;
  harnesses?: HarnessResult[];
  /** The recordings still include the wrapper's regions. `note` says why one is missing or inexact. */
  coverage?: { recordings: Recording[]; note?: string };
  /** The absolute paths of other files that the result depends on. `unknown` prevents caching. */
  inputs?: string[] | 'unknown';
}

export interface Tool {
  name: string;
  version: string;
  /** The target triple, for `ignore-<target>`. */
  target: string;
  scope?: Scope;
  /** The stages that the tool has. Default: all. */
  stages?: readonly Stage[];
  /** Everything that decides a job's result, other than the job's own source, flags and environment. */
  cacheKey(job: Job): Promise<string>;
  /** For each stage, a shell command that reproduces it alone, given the path of the example's source. */
  commands(job: Job, sourcePath: string): Promise<Partial<Record<Stage, string>>>;
  run(job: Job, workspace: Workspace): Promise<Attempt>;
  batching?: Batching;
  /** Present if the tool can use crates. `env` is that of a job. */
  crateCompiler?: (env: Environment) => CrateCompiler;
  /** Present if the tool can record coverage. Throws a `SetupError` if it lacks something for that. */
  prepareCoverage?: () => Promise<void>;
  /** The reason not to rerun a job for coverage, given how its verify stage ended. */
  obstacleToCoverage?: (verify: StageRun) => string | undefined;
}

export interface Batching {
  /** Jobs with the same key can share a batch. Undefined for a job that must run alone. */
  keyOf(job: Job): string | undefined;
  /** Builds the jobs together. Maps each built job to a function that finishes it. The jobs left out are run alone. */
  build(jobs: Job[], workspace: Workspace): Promise<Map<Job, () => Promise<Attempt>>>;
}

/** A job's empty scratch folder, removed afterwards. `exec` is the only way for a tool to start a process. */
export interface Workspace {
  folder: string;
  /** A folder that all jobs of the run share, and that is removed after it. */
  runFolder: string;
  /** For files that are worth keeping between runs. Absent with `--no-cache`. */
  cacheFolder?: string;
  exec(command: Command): Promise<Exit>;
}
