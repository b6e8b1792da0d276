// What a run learnt about the machine, in a form that a later run can check.
import { spawn } from 'node:child_process';
import {
  accessSync,
  constants,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { errorCode } from '../../support/errors.js';
import { stampOfStats } from '../../support/file-stamp.js';
import { hashOf } from '../../support/hash.js';

const QUERIES = {
  stat: (path) => describeStats(statSync(path, { throwIfNoEntry: false })),
  lstat: (path) => describeStats(lstatSync(path, { throwIfNoEntry: false })),
  content: (path) => hashOf(readFileSync(path)),
  listing: (path) =>
    hashOf(
      readdirSync(path, { withFileTypes: true })
        .map((entry) => `${entry.name}/${Number(entry.isFile())}${Number(entry.isDirectory())}`)
        .join(),
    ),
  realPath: (path) => realpathSync.native(path),
  link: (path) => readlinkSync(path),
  access: (path) =>
    [constants.R_OK, constants.W_OK, constants.X_OK].map((mode) => isAllowed(path, mode)).join(),
} satisfies Record<string, (path: string) => string>;

/** A thing to find out about a path. */
export type Query = keyof typeof QUERIES;

/** The answers to one query about some names in one folder, as a single hash. `prefix` ends with its slash. */
export type FileFacts = [query: Query, prefix: string, names: string[], hash: string];

/** A command that only prints an answer, such as `rustc -vV`. */
export interface Question {
  program: string;
  args: string[];
  cwd?: string;
  /** Null stands for the user's own value, which may be a secret and is not stored. */
  env: Record<string, string | null>;
  answer?: string;
}

const QUESTION_TIMEOUT_MS = 60_000;

/** An answer that starts with `!` is the code of an error. */
export function answerTo(query: Query, path: string): string {
  try {
    return QUERIES[query](path);
  } catch (error) {
    return `!${errorCode(error)}`;
  }
}

/** A folder's times are left out: they change with files that nobody read, and its listing is a fact of its own. */
export function describeStats(stats: Stats | undefined): string {
  if (!stats) return '!ENOENT';
  return stats.isDirectory() ? `folder ${stats.mode}` : stampOfStats(stats);
}

export function describeReply(code: number | null, stdout: Buffer[], stderr: Buffer[]): string {
  return hashOf(String(code), Buffer.concat(stdout), Buffer.concat(stderr));
}

export function packFileFacts(query: Query, answers: [path: string, answer: string][]): FileFacts[] {
  const folders = new Map<string, { names: string[]; answers: string[] }>();
  for (const [path, answer] of answers) {
    const prefix = path.slice(0, path.lastIndexOf('/') + 1);
    const folder = folders.get(prefix) ?? { names: [], answers: [] };
    folders.set(prefix, folder);
    folder.names.push(path.slice(prefix.length));
    folder.answers.push(answer);
  }
  return [...folders].map(([prefix, { names, answers }]) => [
    query,
    prefix,
    names,
    hashOf(answers.join('\0')),
  ]);
}

export function stillHold([query, prefix, names, hash]: FileFacts): boolean {
  return hashOf(names.map((name) => answerTo(query, prefix + name)).join('\0')) === hash;
}

/** Asks the program again, as only rustup knows which toolchain it would choose, and only git what it ignores. */
export function hasSameAnswer({ program, args, cwd, env, answer }: Question): Promise<boolean> {
  const variables = Object.entries(env).map(([name, value]) => [name, value ?? process.env[name]] as const);
  return new Promise((resolve) => {
    const child = spawn(program, args, {
      cwd,
      env: Object.fromEntries(variables),
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: QUESTION_TIMEOUT_MS,
    });
    const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
    child.on('error', () => resolve(false));
    child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
    child.on('close', (code) => resolve(describeReply(code, stdout, stderr) === answer));
  });
}

function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}
