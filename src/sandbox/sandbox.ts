// Builds the file system that a sandboxed process sees: an empty tmpfs root, into which the shown paths are mounted.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Environment } from '../config/environment.js';
import { once } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { findProgram } from '../support/find-program.js';
import { isFolder, isInside, realPathOf } from '../support/paths.js';
import { confine, type Confinement, type Launch } from './bubblewrap.js';

/** The access that one command needs, on top of what every command of the run has. */
export interface Access {
  readable?: string[];
  /** With no writable folder, the command can write only to a temporary `/tmp` and home folder. */
  writable?: string[];
  /**
   * The command is not started in its own session, so the sandbox must keep it from typing into the user's
   * terminal.
   */
  sharesTerminal?: boolean;
}

// `/run` and `/var` are left out: a socket there could be reached even through a read-only mount.
const SYSTEM_FOLDERS = ['/usr', '/etc', '/opt', '/nix/store', '/bin', '/sbin', '/lib', '/lib32', '/lib64'];

const ISOLATION = [
  ...['--unshare-user', '--unshare-net', '--unshare-pid', '--unshare-ipc', '--unshare-uts'],
  // Without this, root could remount its read-only mounts as writable.
  ...['--cap-drop', 'ALL', '--die-with-parent'],
  ...['--proc', '/proc', '--dev', '/dev', '--dir', '/tmp'],
];

const BUILD_SETTING = /^(CARGO_|RUST|MDBOOK_|LC_|PKG_CONFIG|(CC|CXX|AR|CFLAGS|CXXFLAGS|LDFLAGS)$)/;
const SECRET = /TOKEN|SECRET|PASSWORD|CREDENTIAL|PROXY/;

export class Sandbox {
  private readonly bubblewrap = findBubblewrap();
  private readonly home = realPathOf(homedir());
  /** Maps each shown path to its real path. */
  private readonly shown = new Map<string, string>();
  private readonly programs = new Set<string>();
  private readonly mounts = new Map<string, string[]>();

  /** `base` holds the variables that every example gets. Throws a `SetupError` if the sandbox cannot start. */
  constructor(private readonly base: Environment) {
    this.show(SYSTEM_FOLDERS);
    const trial = { program: '/bin/sh', args: ['-c', ':'], cwd: '/', env: {} };
    const { program, args, env } = confine(...this.prepare(trial));
    const { status, stderr, error } = spawnSync(program, args, {
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status === 0) return;
    throw new SetupError(
      `the sandbox cannot start: ${error?.message ?? (stderr.trim() || `\`${program}\` failed`)}\nbubblewrap needs user namespaces, which a container or a security policy may forbid`,
    );
  }

  /** Makes these paths readable for every later command. Paths that do not exist are skipped. */
  show(paths: readonly string[]): void {
    for (const path of paths.filter((path) => !this.shown.has(path) && existsSync(path))) {
      this.shown.set(path, realpathSync(path));
      this.mounts.clear();
    }
  }

  /** Whether showing this path would give away the whole home folder. */
  holdsHome(path: string): boolean {
    return isInside(this.home, realPathOf(path));
  }

  sees(path: string): boolean {
    const real = realPathOf(path);
    return [...this.shown.values()].some((folder) => isInside(real, folder));
  }

  /** The user's variables that Cargo, preprocessors and a tool's version command get in the sandbox. */
  userVariables(): Environment {
    const passed = Object.entries(process.env as Environment).filter(
      ([name]) => name in this.base || (BUILD_SETTING.test(name) && !SECRET.test(name)),
    );
    return { ...Object.fromEntries(passed), CARGO_NET_OFFLINE: 'true' };
  }

  /** Whether a book has set no variable that could make a compiler run the book's code. */
  isPlain(env: Environment): boolean {
    return Object.entries(env).every(
      ([name, value]) => value === this.base[name] || name === 'RUSTC_BOOTSTRAP',
    );
  }

  /** The arguments of `confine` for a command. */
  prepare(command: Launch & Access): [Launch, Confinement] {
    const { program, args, cwd, env, readable = [], writable = [], sharesTerminal } = command;
    if (![...readable, ...writable].some((folder) => isInside(resolve(cwd, program), folder)))
      this.showProgram(program);
    const isUsers = (name: string): boolean => env[name] === process.env[name];
    const options = [
      ...ISOLATION,
      ...(sharesTerminal ? ['--new-session'] : []),
      ...once(this.mounts, readable.join('\0'), () => this.mountsWith(readable)),
      ...writable.flatMap((folder) => ['--bind', folder, realPathOf(folder)]),
      // The working directory must exist. If it is not shown, it is an empty folder.
      ...(writable.includes(cwd) ? [] : ['--dir', realPathOf(cwd)]),
    ];
    return [
      { program, args, cwd: realPathOf(cwd), env },
      { bubblewrap: this.bubblewrap, options, inherited: Object.keys(env).filter(isUsers) },
    ];
  }

  /** Shows a program's own file, or the whole toolchain that it belongs to. */
  showProgram(program: string): void {
    if (this.programs.has(program)) return;
    this.programs.add(program);
    const path = findProgram(program);
    if (path === undefined) return;
    const prefix = dirname(dirname(realpathSync(path)));
    const isToolchain = isFolder(`${prefix}/lib/rustlib`);
    this.show([path, ...(isToolchain ? [`${prefix}/bin`, `${prefix}/lib`] : [])]);
  }

  /** The mount options. A path inside another gets no mount, because each mount slows every process start. */
  private mountsWith(readable: readonly string[]): string[] {
    const paths = [...this.shown, ...readable.map((path): [string, string] => [path, realPathOf(path)])];
    const outermost = (all: string[]): string[] =>
      [...new Set(all)].filter((path) => !all.some((other) => other !== path && isInside(path, other)));
    const bind = (folder: string): string[] => ['--ro-bind', folder, folder];
    const real = paths.map(([, path]) => path);
    const system = outermost(paths.filter(([path]) => SYSTEM_FOLDERS.includes(path)).map(([, path]) => path));
    // A home folder inside a system folder, such as /usr/home/me, is hidden under a tmpfs.
    const isCovered = system.some((folder) => isInside(this.home, folder)) && existsSync(this.home);
    const isInSystem = (path: string): boolean =>
      system.some((folder) => isInside(path, folder)) && !(isCovered && isInside(path, this.home));
    const others = outermost(real.filter((path) => !isInSystem(path)));
    const links = outermost(paths.filter(([path, target]) => path !== target).map(([path]) => path)).filter(
      (path) =>
        !isInSystem(path) && !others.some((folder) => isInside(path, folder) || isInside(folder, path)),
    );
    return [
      ...system.flatMap(bind),
      ...[isCovered ? '--tmpfs' : '--dir', this.home],
      ...others.flatMap(bind),
      ...links.flatMap((path) => ['--symlink', realPathOf(path), path]),
    ];
  }
}

function findBubblewrap(): string {
  const program = process.platform === 'linux' ? findProgram('bwrap') : undefined;
  if (program !== undefined) return program;
  throw new SetupError(
    'the sandbox needs Linux and bubblewrap, and `bwrap` was not found; install the package `bubblewrap`',
  );
}
