// Fills a recording by wrapping Node's own functions, so that no reader of a file can forget to declare it.
// A call that is not understood here forbids the replay.
import childProcess, {
  type ChildProcess,
  type SpawnSyncOptions,
  type SpawnSyncReturns,
} from 'node:child_process';
import fs, { type Stats } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { isSettled } from '../../support/file-stamp.js';
import { describeReply, describeStats, type Query, type Question } from './facts.js';
import { forbidReplay, type Recording } from './recording.js';

type Handler = (call: () => unknown, args: unknown[], self: unknown) => unknown;

const QUERY_OF_FUNCTION: Record<string, Query> = {
  lstatSync: 'lstat',
  readdirSync: 'listing',
  realpathSync: 'realPath',
  native: 'realPath',
  readlinkSync: 'link',
  accessSync: 'access',
};

// The command lines that only print an answer. Cargo and preprocessors are not among them: they read unknown files.
const QUESTIONS = [
  / (-vV|-V|--version|show active-toolchain|--print sysroot( --print target-libdir)?)$/,
  /^git -c core\.fsmonitor=false (check-ignore|ls-files) /,
  /bwrap .* -- \/bin\/sh -c :$/,
];

/** Returns the function that puts Node's own functions back. */
export function intercept(recording: Recording): () => void {
  const undo: (() => void)[] = [];

  function wrap(owner: object, name: string, handle: Handler): void {
    const original = Reflect.get(owner, name) as (...args: unknown[]) => unknown;
    const apply = (_: unknown, self: unknown, args: unknown[]): unknown => {
      if (!recording.isActive) return original.apply(self, args);
      // Node's functions call each other, and so do the handlers.
      recording.pauses++;
      try {
        return handle(() => original.apply(self, args), args, self);
      } finally {
        recording.pauses--;
      }
    };
    Reflect.set(owner, name, new Proxy(original, { apply }));
    undo.push(() => Reflect.set(owner, name, original));
  }

  wrap(fs.realpathSync, 'native', fileHandler(recording, 'native'));
  for (const name of functionsOf(fs)) wrap(fs, name, fileHandler(recording, name));
  for (const name of functionsOf(fs.promises)) wrap(fs.promises, name, fileHandler(recording, name));
  // Every asynchronous way to start a process ends in this method.
  wrap(childProcess.ChildProcess.prototype, 'spawn', (call, [options], child) =>
    recordSpawn(recording, call, options as SpawnOptions, child as ChildProcess),
  );
  wrap(childProcess, 'spawnSync', (call, args) => recordSpawnSync(recording, call, args));
  for (const name of ['execSync', 'execFileSync'])
    wrap(childProcess, name, (call) => (forbidReplay(name), call()));
  syncBuiltinESMExports();

  return () => {
    for (const restore of undo) restore();
    syncBuiltinESMExports();
  };
}

function functionsOf(owner: object): string[] {
  return Object.keys(owner).filter(
    (name) => /^[a-z]/.test(name) && typeof Reflect.get(owner, name) === 'function',
  );
}

function fileHandler(recording: Recording, name: string): Handler {
  return (call, [target, options]) => {
    // A descriptor was seen when it was opened. Only the standard input was not.
    if (typeof target === 'number' && target !== 0) return call();
    const path = target instanceof URL ? fileURLToPath(target) : target;
    if (typeof path !== 'string') return (forbidReplay(name), call());
    if (recording.isIgnored(path) || isLinkIntoOwnFolder(recording, name, options)) return call();

    if (name === 'statSync' || name === 'existsSync') return recordStat(recording, name, path, call, options);
    if (name === 'readFileSync' || (name === 'openSync' && options === 'r'))
      return recordRead(recording, path, call);
    const query = QUERY_OF_FUNCTION[name];
    if (query && !(options as { recursive?: boolean } | undefined)?.recursive)
      return between(recording, query, path, call);
    forbidReplay(`${name} of ${path}`);
    return call();
  };
}

/** The first argument of `symlinkSync` is only the text of the link. */
function isLinkIntoOwnFolder(recording: Recording, name: string, link: unknown): boolean {
  return name === 'symlinkSync' && typeof link === 'string' && recording.isIgnored(link);
}

/** Asks before and after the call, so the answer is the one that the call got. */
function between(recording: Recording, query: Query, path: string, call: () => unknown): unknown {
  recording.note(query, path);
  try {
    return call();
  } finally {
    recording.note(query, path);
  }
}

function recordStat(
  recording: Recording,
  name: string,
  path: string,
  call: () => unknown,
  options: unknown,
): unknown {
  if ((options as { bigint?: boolean } | undefined)?.bigint) return between(recording, 'stat', path, call);
  const stats = noteStats(recording, path);
  if (name === 'existsSync') return stats !== undefined;
  // The call itself decides whether a missing file is an error.
  return stats ?? between(recording, 'stat', path, call);
}

function recordRead(recording: Recording, path: string, call: () => unknown): unknown {
  const stats = recording.stamped.has(path) ? undefined : noteStats(recording, path);
  if (recording.stamped.has(path)) return call();
  if (stats && !stats.isFile() && !stats.isDirectory())
    return (forbidReplay(`${path} is no regular file`), call());
  return between(recording, 'content', path, call);
}

function noteStats(recording: Recording, path: string): Stats | undefined {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    recording.note('stat', path, describeStats(stats));
    // A file of `/proc` has no size, and its times say nothing.
    if (stats?.isFile() && stats.size > 0 && isSettled(stats)) recording.stamped.add(path);
    return stats;
  } catch {
    recording.note('stat', path);
    return undefined;
  }
}

interface SpawnOptions {
  file: string;
  args: string[];
  cwd?: string;
  envPairs: string[];
}

function recordSpawn(
  recording: Recording,
  call: () => unknown,
  { file, args, cwd, envPairs }: SpawnOptions,
  child: ChildProcess,
): unknown {
  const variables = envPairs.map((pair): [string, string] => [
    pair.slice(0, pair.indexOf('=')),
    pair.slice(pair.indexOf('=') + 1),
  ]);
  const question = questionOf(recording, file, args.slice(1), cwd, variables);
  const result = call();
  if (child.stdin) forbidReplay(`${file} has an input`);
  const [stdout, stderr] = [copyOf(child.stdout), copyOf(child.stderr)];
  child.on('close', (code) => (question.answer = describeReply(code, stdout, stderr)));
  return result;
}

function recordSpawnSync(
  recording: Recording,
  call: () => unknown,
  [program, args, options = {}]: unknown[],
): unknown {
  const { cwd, env = process.env, input } = options as SpawnSyncOptions;
  if (!Array.isArray(args) || input !== undefined) return (forbidReplay('spawnSync'), call());
  const question = questionOf(
    recording,
    String(program),
    args as string[],
    cwd?.toString(),
    Object.entries(env),
  );
  const result = call() as SpawnSyncReturns<string | null>;
  question.answer = describeReply(
    result.status,
    [Buffer.from(result.stdout ?? '')],
    [Buffer.from(result.stderr ?? '')],
  );
  return result;
}

function questionOf(
  recording: Recording,
  program: string,
  args: string[],
  cwd: string | undefined,
  variables: [string, string | undefined][],
): Question {
  const line = [program, ...args].join(' ');
  if (!QUESTIONS.some((pattern) => pattern.test(line))) forbidReplay(`${program} ran`);
  const env = variables.flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value === process.env[name] ? null : value] as const],
  );
  const question = { program, args, cwd, env: Object.fromEntries(env) };
  recording.ask(question);
  return question;
}

/** Collects what arrives in a stream. A listener would set it flowing before its real reader is ready. */
function copyOf(stream: Readable | null): Buffer[] {
  const chunks: Buffer[] = [];
  if (!stream) return chunks;
  const push = stream.push.bind(stream);
  stream.push = (chunk: Buffer | null, encoding) => {
    if (chunk) chunks.push(Buffer.from(chunk));
    return push(chunk, encoding);
  };
  return chunks;
}
