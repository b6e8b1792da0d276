import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { loadProject } from '../../src/pipeline/load.js';
import type { Results } from '../../src/results/schema.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/bin/bookrunner.js');

export type Files = Record<string, string | Uint8Array>;

/** A fenced block. */
export const block = (code: string, tags = 'rust') => `\`\`\`${tags}\n${code}\n\`\`\`\n`;

/** The files of an mdBook titled `Book`, with a chapter for each entry: `{ Intro: text }` is `src/intro.md`. */
export function mdBook(chapters: Record<string, string>, edition = '2021'): Files {
  const fileOf = (title: string) => `${title.toLowerCase().replaceAll(' ', '-')}.md`;
  const titles = Object.keys(chapters);
  return {
    'book.toml': `[book]\ntitle = "Book"\n\n[rust]\nedition = "${edition}"\n`,
    'src/SUMMARY.md': titles.map((title) => `- [${title}](${fileOf(title)})\n`).join(''),
    ...Object.fromEntries(titles.map((title) => [`src/${fileOf(title)}`, chapters[title]])),
  };
}

/** A temporary folder in which the real command runs, with a cache of its own. */
export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), 'project-'));
  env: Record<string, string> = { XDG_CACHE_HOME: mkdtempSync(join(tmpdir(), 'cache-')) };

  constructor(files: Files = {}) {
    this.write(files);
  }

  path(name: string) {
    return join(this.folder, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  /** Resolves with `exitCode`, `stdout`, `stderr` and `all`, whatever the exit code. */
  run(...args: string[]) {
    return execa(process.execPath, [CLI, ...args], {
      cwd: this.folder,
      env: this.env,
      reject: false,
      all: true,
    });
  }

  results(out = 'reports'): Results {
    return JSON.parse(this.read(`${out}/results.json`));
  }

  /** Reads the book in this process, which is far quicker than `run` when nothing needs compiling. */
  load(book = '.') {
    mkdirSync(this.path('configs'), { recursive: true });
    return loadProject({ books: [this.path(book)], configs: this.path('configs'), cache: false });
  }
}

/** Runs one book with a chapter for each entry, and gives each chapter's first result by its title. */
export async function runChapters(chapters: Record<string, string>, files: Files = {}, ...args: string[]) {
  const project = new Project({ ...mdBook(chapters), ...files });
  const run = await project.run(...args);
  if (run.exitCode === 2) throw new Error(run.all);
  const examples = project.results().examples.toReversed();
  const byTitle = Object.fromEntries(
    examples.map(({ chapters, results }) => [chapters[0], Object.values(results)[0]]),
  );
  return { project, run, byTitle };
}
