// Repeats the output of the last run of a command line, if nothing that it read has changed.
import { hashOf } from '../../support/hash.js';
import { cacheFolder, openCache } from '../cache.js';
import { type FileFacts, hasSameAnswer, type Question, stillHold } from './facts.js';

export interface StoredRun {
  circumstances: string;
  earlyFiles: FileFacts[];
  lateFiles: FileFacts[];
  questions: Question[];
  stderr: string;
  /** The parts before and after the duration of the run. */
  stdout: [string, string];
  exitCode: number;
}

export function keyOfCommand(): string[] {
  return ['run', process.cwd(), ...process.argv.slice(1)];
}

/** The inputs that are neither files nor arguments. */
export function circumstances(): string {
  const { env, execPath, execArgv, version, stdout, stderr } = process;
  const user = [process.getuid?.(), process.getgroups?.()];
  return hashOf(
    JSON.stringify([
      Object.entries(env).sort(),
      execPath,
      execArgv,
      version,
      user,
      stdout.isTTY,
      stderr.isTTY,
    ]),
  );
}

/** Returns false, having printed nothing, if the command has to run. */
export async function replayLastRun(): Promise<boolean> {
  const run = await validRun().catch(() => undefined);
  if (!run) return false;
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  process.stderr.write(run.stderr);
  process.stdout.write(run.stdout.join(process.uptime().toFixed(1)));
  process.exitCode = run.exitCode;
  return true;
}

async function validRun(): Promise<StoredRun | undefined> {
  if (process.argv.includes('--no-cache')) return undefined;
  const run = openCache(cacheFolder(), Infinity).get<StoredRun>(keyOfCommand());
  // What led to the questions is checked first, so no command runs that a full run would not start.
  if (run?.circumstances !== circumstances() || !run.earlyFiles.every(stillHold)) return undefined;
  const answers = Promise.all(run.questions.map(hasSameAnswer));
  const areFilesUnchanged = run.lateFiles.every(stillHold);
  return (await answers).every(Boolean) && areFilesUnchanged ? run : undefined;
}
