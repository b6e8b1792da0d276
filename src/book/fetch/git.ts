import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { SetupError } from '../../support/errors.js';
import { GIT_ENVIRONMENT } from '../git-environment.js';

/** One commit of a remote repository, without its history. Files are downloaded only when asked for. */
export class Snapshot {
  commit = '';

  private constructor(
    readonly url: string,
    private readonly folder: string,
    private readonly signal?: AbortSignal,
  ) {}

  static async fetch(url: string, rev: string, scratch: string, signal?: AbortSignal): Promise<Snapshot> {
    const snapshot = new Snapshot(url, mkdtempSync(join(scratch, 'git-')), signal);
    const shallow = ['--depth=1', '--filter=blob:none', '--no-tags', '--no-recurse-submodules'];
    const hint = /^[0-9a-f]{7,39}$/.test(rev) ? ' (a commit needs its whole hash)' : '';
    const fetchAs = async (format: string): Promise<void> => {
      rmSync(join(snapshot.folder, '.git'), { recursive: true, force: true });
      await snapshot.git(['init', '--quiet', '--template=', `--object-format=${format}`]);
      await snapshot.git(['remote', 'add', '--', 'origin', url]);
      await snapshot.git(
        ['fetch', '--quiet', ...shallow, '--', 'origin', rev],
        `get \`${rev}\`${hint} from ${url}`,
      );
    };
    // The local repository must use the remote's hash algorithm, so try SHA-1 and fall back to SHA-256.
    await fetchAs('sha1').catch(async (error: unknown) => {
      const head = await snapshot.git(['ls-remote', '--', 'origin', 'HEAD']).catch(() => '');
      if (!/^[0-9a-f]{64}/.test(head) && !/^[0-9a-f]{64}$/.test(rev)) throw error;
      await fetchAs('sha256');
    });
    snapshot.commit = await snapshot.git(['rev-parse', 'FETCH_HEAD^{commit}']);
    return snapshot;
  }

  /** What is at `path`: a `tree`, a `blob`, or the `commit` of a submodule. */
  async entry(path: string): Promise<{ type: string; object: string } | undefined> {
    if (path === '.') return { type: 'tree', object: `${this.commit}^{tree}` };
    const [, type, object] = (await this.git(['ls-tree', this.commit, '--', path])).split(/\s/);
    return type && object ? { type, object } : undefined;
  }

  async submoduleUrl(path: string): Promise<string> {
    const listing = await this.git(['config', '--null', '--list', '--blob', `${this.commit}:.gitmodules`]);
    const settings = new Map(listing.split('\0').map((item) => item.split('\n', 2) as [string, string]));
    const [pathKey] = [...settings].find(([key, value]) => key.endsWith('.path') && value === path) ?? [];
    const url = settings.get(pathKey?.replace(/path$/, 'url') ?? '');
    if (!url) throw new SetupError(`the .gitmodules of ${this.url} gives no address for \`${path}\``);
    return resolveSubmoduleUrl(url, this.url);
  }

  /** Writes the files of a tree into an empty folder. */
  async extract(tree: string, target: string): Promise<void> {
    await this.git(['read-tree', '--empty']);
    await this.git(
      [
        '-c',
        'core.autocrlf=false',
        '--work-tree',
        target,
        'read-tree',
        '--reset',
        '-u',
        '--no-recurse-submodules',
        tree,
      ],
      `get the files from ${this.url}`,
    );
  }

  private async git(args: string[], purpose = `read ${this.url}`): Promise<string> {
    const env = {
      ...GIT_ENVIRONMENT,
      ...(!process.stdin.isTTY && { GIT_TERMINAL_PROMPT: '0' }),
    };
    const options = {
      cwd: this.folder,
      env,
      stdin: 'ignore',
      reject: false,
      cancelSignal: this.signal,
    } as const;
    const { failed, stdout, stderr, shortMessage } = await execa('git', args, options);
    if (!failed) return stdout;
    const lines = stderr.split('\n').filter((line) => line.trim() !== '' && !line.startsWith('warning:'));
    throw new SetupError(`git could not ${purpose}: ${lines.slice(0, 2).join(' ') || shortMessage}`);
  }
}

/** A URL that begins with `./` or `../` is relative to the URL of the parent repository. */
function resolveSubmoduleUrl(url: string, parent: string): string {
  const [steps] = /^(\.\.?\/)+/.exec(url) ?? [];
  if (steps === undefined) return url;
  let base = parent.replace(/\/*$/, '/');
  for (const step of steps.split('/')) if (step === '..') base = base.replace(/[^/:]+\/$/, '');
  return base + url.slice(steps.length);
}
