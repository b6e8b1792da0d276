import { resolve } from 'node:path';
import { cacheFolder } from '../cache/cache.js';
import { unrecorded } from '../cache/replay/recording.js';
import { baseEnvironment } from '../config/environment.js';
import type { PreparedExample } from '../props/prepare.js';
import { changesSince } from '../results/compare/changes.js';
import { assess } from '../results/assess.js';
import { readBaseline } from '../results/read.js';
import { replayProblems } from '../results/judge/replay-warnings.js';
import { FORMAT_VERSION, type Results } from '../results/schema.js';
import { planTask, type Task } from '../run/jobs.js';
import { needsReference, planReferences } from '../run/reference.js';
import { stagesInScope } from '../run/scope.js';
import { supplyWorkingDirs } from '../run/working-dir.js';
import { SetupError } from '../support/errors.js';
import { hashOf } from '../support/hash.js';
import { VERSION } from '../support/package.js';
import { displayPath } from '../support/paths.js';
import { supplyCrates } from '../tools/common/supply-crates.js';
import { supplyLibraries } from '../tools/common/supply-libraries.js';
import { harnessOptionsOfRun } from '../tools/harnesses/options.js';
import { createTool, DEFAULT_TOOL } from '../tools/registry.js';
import type { Tool } from '../tools/tool.js';
import { cargoProblems } from './execute/cargo-verdicts.js';
import { prepareCoverage } from './execute/coverage.js';
import { describeTasks, exampleResults } from './describe/describe.js';
import { execute, type Execution, type RunObserver } from './execute/execute.js';
import { addToHistory, prepareHistory } from './output/history.js';
import { invocationOf } from './describe/invocation.js';
import { loadProject, type Project } from './load.js';
import type { RunOptions } from './options.js';
import { checkOutputFolder } from './output/folder.js';
import { foldersInUse } from './load/packages.js';
import { settleProblems } from './load/problems.js';
import { selectExamples, takeShard } from './load/select.js';
import { writeReports } from './output/write-reports.js';

export interface Run {
  results: Results;
  jobs: Execution['jobs'];
  rememberedTimeouts: number;
  cacheLimitBytes: number;
  /** The absolute folders of packages and programs, and the other files that compilations read. */
  inputs: string[];
}

/** The whole of `bookrunner run`: load, select, run, judge, and write the reports. */
export async function runPipeline(options: RunOptions, observer?: RunObserver): Promise<Run> {
  const out = resolve(options.out ?? 'reports');
  const baseline = options.baseline === undefined ? undefined : readBaseline(resolve(options.baseline));
  const project = await loadProject({ ...options, isForTools: true });
  observer?.onLoad(project);
  const tools = await createTools(project, options);
  const selected = selectExamples(project, options.filters);
  // `writeReports` records the state that it leaves the folder in.
  unrecorded(() => checkOutputFolder(out, project.books));
  prepareHistory(options, out);
  if (options.coverage) await prepareCoverage(tools);

  const tasks = await planTasks(project, takeShard(selected, options.shard), tools, options);
  const execution = execute(tasks, project, options, observer);
  // Under `--watch` the user is waiting for a verdict, which describing the other examples would delay.
  if (observer) await execution;
  const [{ finished, jobs, rememberedTimeouts, inputs, isComplete, updatedFiles }, descriptions] =
    await Promise.all([execution, describeTasks(tasks, out, project.cache)]);
  if (updatedFiles.length > 0) {
    // The reports must speak of the books as they are now, in which lines may have moved.
    const run = await runPipeline({ ...options, updateOutput: false }, observer);
    return { ...run, results: { ...run.results, updatedFiles } };
  }
  let results: Results = {
    formatVersion: FORMAT_VERSION,
    bookrunnerVersion: VERSION,
    tools: tools.map((tool) => ({
      name: tool.name,
      version: tool.version,
      reference: tasks.find((task) => task.tool === tool && task.reference && task.reference.tool !== tool)
        ?.reference?.tool.version,
      scope: tool.scope,
      stages: stagesInScope(tool),
    })),
    books: project.books.map(({ name, source, folder }) => ({ name, source, folder: displayPath(folder) })),
    problems: [
      ...project.problems,
      ...settleProblems(
        [...replayProblems(finished), ...cargoProblems(finished)],
        project.config.problems,
        options.denyWarnings,
      ),
    ],
    examples: exampleResults(descriptions, finished),
    out: displayPath(out),
    selection: hashOf(selected.map(({ id, info, source }) => hashOf(id, info, source)).join()).slice(0, 16),
    shard: options.shard,
    filtered: selected.length < project.examples.length || undefined,
    partial: !isComplete || undefined,
    invocation: invocationOf(options),
  };
  if (baseline) results.changes = changesSince(baseline, results);
  results = assess(results);
  results = addToHistory(results, options, project.config.problems);
  observer?.onResults(results, jobs);
  await writeReports(out, results, project.cache, jobs.batched + jobs.alone === 0);
  project.cache.trim();
  return {
    results,
    jobs,
    rememberedTimeouts,
    cacheLimitBytes: project.config['cache-limit-mib'] * 2 ** 20,
    inputs: [...new Set([...(await foldersInUse(project)), ...inputs])],
  };
}

export function createTools({ config }: Project, options: RunOptions): Promise<Tool[]> {
  const names = new Set(options.tools?.length ? options.tools : [DEFAULT_TOOL]);
  return Promise.all([...names].map((name) => createTool(name, config)));
}

export async function planTasks(
  { config, packages, cache }: Project,
  examples: PreparedExample[],
  tools: Tool[],
  options: RunOptions,
): Promise<Task[]> {
  const env = baseEnvironment(config);
  const harnesses = harnessOptionsOfRun(options, config);
  const plan = (example: PreparedExample, tool: Tool): Task =>
    planTask(example, tool, env, options.timeout, harnesses, options.includeIgnored);
  const own = examples.flatMap((example) => tools.map((tool) => plan(example, tool)));
  const asking = own.filter((task) => needsReference(task) || (options.reduce && task.job));
  const isRustcNeeded = options.reduce || tools.some(({ scope }) => scope);
  const rustc = asking.length > 0 ? await referenceTool(config, isRustcNeeded) : undefined;
  const tasks = rustc ? [...own, ...planReferences(own, asking, (example) => plan(example, rustc))] : own;
  await supplyCrates(tasks, packages);
  const written = [options.out ?? 'reports', options.history ?? [], cacheFolder()].flat();
  supplyWorkingDirs(
    tasks,
    written.map((folder) => resolve(folder)),
    cache,
  );
  supplyLibraries(tasks);
  return own;
}

/** A tool of commands can run on a machine without rustc. */
function referenceTool(config: Project['config'], isNeeded = false): Promise<Tool | undefined> {
  return createTool(DEFAULT_TOOL, config).catch((error: unknown) => {
    if (!(error instanceof SetupError) || isNeeded) throw error;
    return undefined;
  });
}
