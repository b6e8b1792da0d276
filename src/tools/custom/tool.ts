import { isAbsolute, resolve } from 'node:path';
import { type Stage, STAGES } from '../../model/stage.js';
import { SetupError } from '../../support/errors.js';
import { findProgram } from '../../support/find-program.js';
import { stampOfTree } from '../../support/folder-stamp.js';
import { stampOf } from '../../support/hash.js';
import { hostTarget } from '../../support/host-target.js';
import { absolutePathsIn, isCacheFolder, isFile, isFolder, isInside } from '../../support/paths.js';
import { shellCommand } from '../../support/shell-words.js';
import type { CustomDefinition } from '../definition.js';
import { probe } from '../common/probe.js';
import { type Compiler, findCompiler, isRustupProxy, stampOfProgram } from '../common/compiler.js';
import type { RustcSteps } from '../common/rustc-steps.js';
import { inWorkingDir, shownVariables, START_FOLDER, withPackageVariables } from '../common/shown-command.js';
import { withPinnedToolchain } from '../common/toolchain.js';
import type { Job, Tool } from '../tool.js';
import { type CustomTool, environmentOf, placeholdersOf, takes } from './command-line.js';
import { faultOfPlaceholders, fillIn } from './placeholders.js';
import { runCommands } from './stages.js';

/** A tool that the config gives as one argument list a stage. No shell is involved. */
export async function createCustomTool(
  written: CustomDefinition,
  rustcStepsFor: (compiler: Compiler) => RustcSteps,
): Promise<Tool> {
  const commands = Object.entries(written.commands).map(
    ([stage, command]) => [stage, checked(written, stage, command)] as const,
  );
  const env = await withPinnedToolchain(written.env);
  const tool: CustomTool = { ...written, env, commands: Object.fromEntries(commands) };
  if (tool.flags.length > 0 && !takes(tool, 'flags')) {
    throw new SetupError(`\`tools.${tool.name}\` has \`flags\`, but no command has \`{flags}\``);
  }
  const version = await versionOf(tool);
  const paths = commands.flatMap(([, command]) => pathsIn(tool, command));
  const compiler = takes(tool, 'crates') ? await findCompiler(tool) : undefined;
  if (compiler && takes(tool, 'rustc-args')) tool.rustc = rustcStepsFor(compiler);
  const identity = JSON.stringify([tool, version, paths.map((path) => stampOfPath(tool, path))]);

  return {
    name: tool.name,
    version: version?.split('\n')[0] ?? 'version unknown',
    target: hostTarget(),
    stages: STAGES.filter((stage) => tool.commands[stage]),
    cacheKey: () => Promise.resolve(identity),
    commands: (job, sourcePath) => Promise.resolve(shellCommands(tool, job, sourcePath)),
    run: (job, workspace) => runCommands(tool, job, workspace),
    crateCompiler: compiler && ((env) => ({ ...compiler, flags: [], env: { ...env, ...tool.env } })),
  };
}

/** The program of a command, and the files and project folders that its arguments name, such as a script. */
function pathsIn({ configFolder, flags }: CustomTool, command: string[]): string[] {
  const [program = '', ...args] = fillIn(command, { 'config-dir': configFolder, flags });
  // An argument may be a shell script, whose paths are words or quoted strings.
  const partsOf = (arg: string): string[] => [arg, ...arg.split(/["']/), ...arg.split(/[\s"';()<>|&]/)];
  // A build folder changes with every run, and is no part of the tool.
  const isSourceFolder = (path: string): boolean =>
    isInside(path, configFolder) && !isInside(configFolder, path) && isFolder(path) && !isCacheFolder(path);
  const paths = [findProgram(program) ?? '', ...args.flatMap(partsOf)].flatMap(absolutePathsIn);
  return [...new Set(paths)].filter((path) => isFile(path) || isSourceFolder(path));
}

/** A script outside the project counts by its time: a package manager may write the same launcher for a new build. */
function stampOfPath({ configFolder }: CustomTool, path: string): string {
  if (isFolder(path)) return stampOfTree(path, stampOfProgram);
  return isInside(path, configFolder) || isRustupProxy(path) ? stampOfProgram(path) : stampOf(path);
}

/** The command with its program made independent of the current folder. Throws if it could never run. */
function checked({ name, configFolder }: CustomDefinition, key: string, command: string[]): string[] {
  const refuse = (fault: string): never => {
    throw new SetupError(`\`tools.${name}.${key}\`: ${fault}`);
  };
  const fault = faultOfPlaceholders(command);
  if (fault !== undefined) refuse(fault);
  const [first = '', ...args] = command;
  if (/^\{(output|dir)\}/.test(first)) return command;
  const [named = ''] = fillIn([first], { 'config-dir': configFolder });
  const program = named.includes('/') ? resolve(configFolder, named) : named;
  if (findProgram(program) === undefined) {
    const advice = /\s/.test(first)
      ? '; no shell splits it, so give each argument as an item of its own'
      : '';
    refuse(`\`${first}\` was not found, or is not executable${advice}`);
  }
  return [program, ...args];
}

async function versionOf(tool: CustomDefinition): Promise<string | undefined> {
  if (!tool.versionCommand) return undefined;
  const command = fillIn(checked(tool, 'version', tool.versionCommand), { 'config-dir': tool.configFolder });
  const { text, failed } = await probe(command[0] ?? '', command.slice(1), tool.env);
  if (failed)
    throw new SetupError(`\`tools.${tool.name}.version\`: \`${shellCommand(command)}\` failed: ${text}`);
  return text;
}

/** A stage's line begins with the commands before it, whose files it may need. */
function shellCommands(tool: CustomTool, job: Job, sourcePath: string): Partial<Record<Stage, string>> {
  const env = shownVariables(environmentOf(tool, job), job);
  const lines: string[] = [];
  const shown: Partial<Record<Stage, string>> = {};
  for (const stage of STAGES) {
    const command = tool.commands[stage];
    if (!command) continue;
    const lineWith = (source: string, folder: string): string =>
      shellCommand(fillIn(command, placeholdersOf(tool, job, stage, source, folder)), env);
    const source = isAbsolute(sourcePath) ? sourcePath : `${START_FOLDER}/${sourcePath}`;
    lines.push(
      stage === 'verify' && job.workingDir
        ? inWorkingDir(job, lineWith(source, START_FOLDER))
        : lineWith(sourcePath, '.'),
    );
    shown[stage] = withPackageVariables(job, lines.join(' && '));
  }
  return shown;
}
