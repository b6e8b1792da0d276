import { errorAt, type Problem, warningAt } from '../../../model/problem.js';
import type { Exit } from '../../../process/command.js';
import { runProcess } from '../../../process/process.js';
import { userVariables } from '../../../sandbox/current.js';
import { capOutput } from '../../../support/capped-output.js';
import { SetupError } from '../../../support/errors.js';
import { findProgram } from '../../../support/find-program.js';
import { formatBytes, LIMITS } from '../../../support/limits.js';
import type { Reading } from '../../book.js';
import type { Preprocessor } from './plan.js';
import { type Context, type Item, readReply, requestOf } from './protocol.js';

// The mdBook version that preprocessors are told if no mdBook is installed.
const ASSUMED_VERSION = '0.5.4';

export type Limits = Pick<Reading, 'timeout' | 'signal'>;

/** The book as the preprocessor leaves it. Undefined if it declines or fails. */
export async function exchange(
  { name, command, program, args, mustBeAsked, place }: Preprocessor,
  context: Context,
  items: Item[],
  limits: Limits,
  problems: Problem[],
): Promise<Item[] | undefined> {
  const describe = (what: string, output = ''): string =>
    `the preprocessor \`${name}\` ${what}, so the book was read without it${output.trim() && `:\n${capOutput(output.trim())}`}`;
  const fail = (what: string, output?: string): undefined =>
    void problems.push(errorAt(place, 'preprocessor-failed', describe(what, output)));

  if (program === undefined) {
    const message = `the preprocessor \`${name}\` has no program to run (\`${command}\`); install it, correct its \`command\`, or give it \`optional = true\``;
    return void problems.push(errorAt(place, 'missing-preprocessor', message));
  }
  if (mustBeAsked) {
    const answer = await run(program, [...args, 'supports', 'test'], context.root, limits);
    if (answer.code === undefined) return fail(howItEnded(answer, limits), answer.output);
    // mdBook takes any non-zero exit code for "no", but one above 1 more likely means that the command is broken.
    if (answer.code > 1) {
      const message = describe(`answered \`supports test\` with exit code ${answer.code}`, answer.output);
      problems.push(warningAt(place, 'preprocessor-not-run', message));
    }
    if (answer.code !== 0) return undefined;
  }
  const exit = await run(program, args, context.root, limits, requestOf(context, items));
  if (exit.code !== 0 || exit.stoppedFor) return fail(howItEnded(exit, limits), exit.stderr || exit.stdout);
  const reply = readReply(exit.stdout ?? '', items);
  return 'items' in reply ? reply.items : fail(`printed no book (${reply.error})`, exit.output);
}

/** The version to send to preprocessors, which compare it with the one that they were built for. */
export async function mdbookVersion(root: string, limits: Limits): Promise<string> {
  const program = findProgram('mdbook');
  const exit = program === undefined ? undefined : await run(program, ['--version'], root, limits);
  return /\d+\.\d+\.\d+\S*/.exec(exit?.stdout ?? '')?.[0] ?? ASSUMED_VERSION;
}

async function run(
  program: string,
  args: string[],
  cwd: string,
  limits: Limits,
  input?: string,
): Promise<Exit> {
  const { timeout: timeoutSeconds = LIMITS.preprocessorSeconds, signal } = limits;
  // Preprocessors are the user's own build tools, and get the variables that they would get under mdBook.
  const env = userVariables();
  const keepBytes = LIMITS.preprocessorOutputBytes;
  const exit = await runProcess(
    { program, args, cwd, env, input, timeoutSeconds, keepBytes, splitsOutput: true },
    { memoryBytes: Infinity, signal },
  ).catch((error: unknown) => {
    if (!signal?.aborted) throw error;
  });
  if (!exit || signal?.aborted) throw new SetupError('interrupted while a preprocessor ran');
  return exit;
}

function howItEnded({ stoppedFor, startError, signal, code }: Exit, { timeout }: Limits): string {
  if (stoppedFor === 'timeout') {
    return `did not end within ${timeout ?? LIMITS.preprocessorSeconds} s (see \`--timeout\`)`;
  }
  if (stoppedFor) return `printed more than ${formatBytes(LIMITS.preprocessorOutputBytes)}`;
  if (startError !== undefined) return `could not start (${startError})`;
  return signal === undefined ? `ended with exit code ${code}` : `was killed by ${signal}`;
}
