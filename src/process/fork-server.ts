// Loading rustc's libraries takes a fifth of a small compilation. A fork server is a rustc that has loaded them,
// and forks for each command. This file is the client; fork-server.rs is the server.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Environment } from '../config/environment.js';
import { confine, type Confinement } from '../sandbox/bubblewrap.js';
import { CappedOutput } from '../support/capped-output.js';
import { once } from '../support/collections.js';
import type { Command, Exit } from './command.js';
import { killGroup } from './process.js';

// Forked children share the server's command line, so each reads its arguments from an `@file` in its own folder.
const ARGUMENT_FILE = 'bookrunner-arguments';
const HEADER_BYTES = 8;
// The wait statuses of exit codes 0 and 1. Any other status may have been caused by the server.
const TRUSTED_STATUSES = [0, 256];
// A slower compilation gains nothing from forking. It is killed, and started normally with its full timeout.
const SECONDS_IN_COPY = 5;

interface Reply {
  status: number;
  output: Buffer;
}

/** The fork servers of one run: a pool for each program and environment, which grows on demand. */
export class ForkServers {
  private readonly idle = new Map<string, ForkServer[]>();
  private readonly givenUp = new Set<string>();

  constructor(private readonly signal: AbortSignal) {}

  /** Undefined if the caller must start the command normally: it is unsuitable, or anything went wrong. */
  async run(command: Command & { cwd: string }, confinement?: Confinement): Promise<Exit | undefined> {
    const { program, args, cwd, forkServer: library } = command;
    const { TMPDIR, ...env } = command.env;
    const isServable =
      TMPDIR === cwd &&
      command.input === undefined &&
      env.LD_PRELOAD === undefined &&
      !args.some((arg) => /^@|[\r\n]/.test(arg));
    const key = JSON.stringify([program, env]);
    if (library === undefined || !isServable || this.givenUp.has(key) || this.signal.aborted)
      return undefined;

    const started = performance.now();
    writeFileSync(join(cwd, ARGUMENT_FILE), args.map((arg) => `${arg}\n`).join(''));
    const idle = once(this.idle, key, () => []);
    const server = idle.pop() ?? new ForkServer(program, env, library, this.signal, confinement);
    const reply = await server.ask(cwd, Math.min(command.timeoutSeconds, SECONDS_IN_COPY));
    if (reply && TRUSTED_STATUSES.includes(reply.status)) {
      idle.push(server);
      const output = new CappedOutput(command.keepBytes);
      output.add(reply.output);
      return {
        code: reply.status >> 8,
        output: output.toString(),
        seconds: (performance.now() - started) / 1000,
      };
    }
    this.givenUp.add(key);
    await server.end();
    return undefined;
  }
}

class ForkServer {
  private readonly child;
  private readonly ended: Promise<void>;
  private hasEnded = false;
  private received = Buffer.alloc(0);
  private settle?: (reply?: Reply) => void;

  constructor(
    program: string,
    env: Environment,
    library: string,
    signal: AbortSignal,
    confinement?: Confinement,
  ) {
    const server = {
      program,
      args: [`@${ARGUMENT_FILE}`],
      // The path is relative, because the loader splits `LD_PRELOAD` at spaces and colons.
      cwd: dirname(library),
      env: { ...env, LD_PRELOAD: `./${basename(library)}` },
    };
    const launch = confinement ? confine(server, confinement) : server;
    this.child = spawn(launch.program, launch.args, {
      cwd: launch.cwd,
      env: launch.env,
      detached: true,
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    this.ended = new Promise<void>((resolve) => {
      this.child.on('error', () => resolve()).on('exit', () => resolve());
    }).then(() => {
      this.kill();
      this.hasEnded = true;
      this.settle?.();
    });
    this.child.stdin.on('error', () => undefined);
    this.child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    signal.addEventListener('abort', () => this.kill());
  }

  async ask(folder: string, timeoutSeconds: number): Promise<Reply | undefined> {
    if (this.hasEnded) return undefined;
    const timeout = setTimeout(() => this.settle?.(), timeoutSeconds * 1000);
    this.child.stdin.write(`${folder}\0`);
    const reply = await new Promise<Reply | undefined>((resolve) => (this.settle = resolve));
    clearTimeout(timeout);
    return reply;
  }

  end(): Promise<void> {
    this.kill();
    return this.ended;
  }

  private receive(chunk: Buffer): void {
    const bytes = (this.received = Buffer.concat([this.received, chunk]));
    if (bytes.length < HEADER_BYTES || bytes.length < HEADER_BYTES + bytes.readUInt32LE(4)) return;
    this.received = Buffer.alloc(0);
    this.settle?.({ status: bytes.readInt32LE(0), output: bytes.subarray(HEADER_BYTES) });
  }

  /** Kills the server's process group, which includes the forked child and its linker. */
  private kill(): void {
    if (!this.hasEnded && this.child.pid !== undefined) killGroup(this.child.pid);
  }
}
