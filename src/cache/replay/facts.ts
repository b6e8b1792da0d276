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
import { deflateRawSync, inflateRawSync } from 'node:zlib';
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

/** The answers to one query about some paths, as a single hash. The paths are compressed, as there may be thousands. */
export type FileFacts = [query: Query, packedPaths: string, hash: string];

/** A command that only prints an answer, such as `rustc -vV`. */
export interface Question {
  program: string;
  args: string[];
  cwd?: string;
  /** Null stands for the user's own value, which may be a secret and is not stored. */
  env: Record<string, string | null>;
  answer?: string;
}

const PATHS_IN_A_GROUP = 256;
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

/** Packs the answers in groups, so that a check ends soon after it meets a change. */
export function packFileFacts(query: Query, answers: [path: string, answer: string][]): FileFacts[] {
  return Array.from({ length: Math.ceil(answers.length / PATHS_IN_A_GROUP) }, (_, index) => {
    const group = answers.slice(index * PATHS_IN_A_GROUP, (index + 1) * PATHS_IN_A_GROUP);
    const paths = deflateRawSync(JSON.stringify(group.map(([path]) => path)), { level: 1 });
    return [query, paths.toString('base64'), hashOf(group.map(([, answer]) => answer).join('\0'))];
  });
}

export function stillHold([query, packedPaths, hash]: FileFacts): boolean {
  const paths = JSON.parse(inflateRawSync(Buffer.from(packedPaths, 'base64')).toString()) as string[];
  return hashOf(paths.map((path) => answerTo(query, path)).join('\0')) === hash;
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
