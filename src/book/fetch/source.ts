import { existsSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { execa } from 'execa';
import type { Config } from '../../config/schema.js';
import { SetupError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { OFFICIAL_BOOKS, RUST_DOCS, RUST_REPOSITORY } from '../official.js';

/** Where a book's Markdown comes from. `dir` may lead through submodules. */
export interface Source {
  name: string;
  git: string;
  rev: string;
  dir: string;
}

/** Removes `user:password@` from each URL in the text, before it is printed or stored. */
export function withoutCredentials(text: string): string {
  return text.replace(/\/\/[^/]*@/g, '//');
}

/** The sources of the named books, or of all in the config that have one. */
export async function sourcesOf(wanted: readonly string[], config: Config): Promise<Source[]> {
  const official = OFFICIAL_BOOKS.map(({ name }) => name);
  const configured = Object.keys(config.books);
  // A book with a `path` but no `git` or `rev` is the user's own copy.
  const hasSource = (name: string): boolean => {
    const { git, rev, path } = config.books[name] ?? {};
    return git !== undefined || (official.includes(name) && (path === undefined || rev !== undefined));
  };
  for (const name of wanted.filter((name) => !hasSource(name))) {
    const names = [...new Set([...configured, ...official])];
    throw new SetupError(
      configured.includes(name)
        ? `the book \`${name}\` has no \`git\` address in the config`
        : `no book is named \`${name}\`${didYouMean(name, names) || `; the names are ${names.join(', ')}`}`,
    );
  }
  const names = wanted.length > 0 ? wanted : configured.length > 0 ? configured.filter(hasSource) : official;
  if (names.length === 0)
    throw new SetupError('there is nothing to fetch: no book of the config has a `git` address');

  let release: Promise<string> | undefined;
  const sources = [...new Set(names)].map((name) =>
    sourceOf(name, config, () => (release ??= compilerRevision())),
  );
  return Promise.all(sources);
}

async function sourceOf(name: string, config: Config, release: () => Promise<string>): Promise<Source> {
  const { git, rev, dir: ownDir } = config.books[name] ?? {};
  const dir = ownDir === undefined ? undefined : posix.join('.', ownDir, '.').replace(/\/$/, '');
  if (dir?.split('/').includes('..')) {
    throw new SetupError(`\`books.${name}.dir\` must be a folder inside the repository, not \`${ownDir}\``);
  }
  const official = OFFICIAL_BOOKS.find((book) => book.name === name);
  const inRust = `${RUST_DOCS}/${name}`;
  if (git !== undefined) {
    const local = resolve(config.folder, git);
    return { name, git: existsSync(local) ? local : git, rev: rev ?? 'HEAD', dir: dir ?? '.' };
  }
  if (!official?.git)
    return { name, git: RUST_REPOSITORY, rev: rev ?? (await release()), dir: dir ?? inRust };
  if (rev !== undefined) return { name, git: official.git, rev, dir: dir ?? '.' };
  return { name, git: RUST_REPOSITORY, rev: await release(), dir: posix.join(inRust, dir ?? '.') };
}

/**
 * The commit that the active compiler was built from, or its release tag if it reports no commit, as a
 * distribution's may.
 */
async function compilerRevision(): Promise<string> {
  const { stdout } = await execa('rustc', ['-vV'], { reject: false, stdin: 'ignore' });
  const [, revision] =
    /^commit-hash: ([0-9a-f]{40})$/m.exec(stdout) ?? /^release: ([\d.]+)$/m.exec(stdout) ?? [];
  if (revision !== undefined) return revision;
  throw new SetupError(
    '`rustc -vV` names no commit or release to fetch the books of; install Rust from https://rustup.rs, or give each book a `rev`',
  );
}
