// Asks rustdoc for the examples of a library, and rustc for the files that they may come from.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import type { Cache } from '../../cache/cache.js';
import type { Built } from '../../cargo/build/build.js';
import type { RustdocCall } from '../../cargo/build/recorder.js';
import { programBeside } from '../../cargo/cargo.js';
import { libraryFlagsOf } from '../../cargo/doctest-flags.js';
import type { Exit } from '../../process/command.js';
import { runProcess } from '../../process/process.js';
import { readDepInfo } from '../../rust/dep-info.js';
import { capOutput } from '../../support/capped-output.js';
import { areUnchanged, type FileHashes, hashesOf } from '../../support/hash.js';

const FORMAT_VERSION = 2;

const listingSchema = z.object({
  format_version: z.literal(FORMAT_VERSION),
  doctests: z.array(
    z.object({
      file: z.string(),
      line: z.number(),
      name: z.string(),
      doctest_attributes: z.object({ original: z.string() }),
      original_code: z.string(),
      // Null for code that does not parse.
      doctest_code: z.object({ crate_level: z.string() }).nullable(),
    }),
  ),
});

export type ListedExample = z.infer<typeof listingSchema>['doctests'][number];

export type Listing = { examples: ListedExample[]; error?: undefined } | { error: string };

export interface Library {
  built: Built;
  call: RustdocCall;
  /** The workspace's folder, where Cargo runs rustdoc, and where the paths of a listing start. */
  cwd: string;
  /** Its root file, as Cargo names it from there. */
  root: string;
}

const TIMEOUT_SECONDS = 600;
const KEPT_BYTES = 128 * 1024 * 1024;

/** The docs of one built library. Each answer is cached until a file that it rests on changes. */
export class LibraryDocs {
  private knownFiles?: Promise<FileHashes | undefined>;
  private readonly key: string;

  constructor(
    readonly library: Library,
    private readonly cache: Cache,
    private readonly signal?: AbortSignal,
  ) {
    this.key = JSON.stringify([library.cwd, library.call, library.built.compiler, library.built.stamp]);
  }

  /** What rustdoc reads, which under `cfg(doctest)` is more than a build does. */
  async files(): Promise<string[]> {
    return (
      (await this.hashedFiles())?.map(([path]) => path) ?? [resolve(this.library.cwd, this.library.root)]
    );
  }

  async examples(): Promise<Listing> {
    const stored = this.cache.get<{ files: FileHashes; examples: ListedExample[] }>(['doctests', this.key]);
    if (stored && areUnchanged(stored.files)) return stored;
    const started = Date.now();
    const [listing, files] = await Promise.all([this.askRustdoc(), this.hashedFiles()]);
    const isSettled =
      files &&
      hashesOf(
        files.map(([path]) => path),
        started,
      );
    if (isSettled && listing.error === undefined)
      this.cache.set(['doctests', this.key], { ...listing, files });
    return listing;
  }

  private hashedFiles(): Promise<FileHashes | undefined> {
    return (this.knownFiles ??= this.findFiles());
  }

  private async findFiles(): Promise<FileHashes | undefined> {
    const key = ['doc files', this.key];
    const stored = this.cache.get<FileHashes>(key);
    if (stored && areUnchanged(stored)) return stored;
    const { built, call, cwd, root } = this.library;
    const folder = mkdtempSync(join(tmpdir(), 'bookrunner-docs-'));
    try {
      const list = join(folder, 'files.d');
      const args = [root, ...libraryFlagsOf(call), '--cfg=doc', '--cfg=doctest', `--emit=dep-info=${list}`];
      await this.run(built.compiler.path, [...args, '--cap-lints=allow']);
      const paths = readDepInfo(list)?.map((path) => resolve(cwd, path));
      const files = paths && hashesOf([...new Set(paths)]);
      if (files) this.cache.set(key, files);
      return files;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private async askRustdoc(): Promise<Listing> {
    const { built, call, root } = this.library;
    const args = [root, ...libraryFlagsOf(call), '-Zunstable-options', '--output-format=doctest'];
    const { code, stdout = '', stderr = '' } = await this.run(programBeside(built.compiler, 'rustdoc'), args);
    return code === 0
      ? parseListing(stdout, built.compiler.version)
      : {
          error: `the rustdoc of ${built.compiler.version} cannot list the examples:\n${capOutput(stderr.trim())}`,
        };
  }

  /** The listing is unstable, so the compiler is unlocked here. Nothing that is made here is linked or run. */
  private run(program: string, args: string[]): Promise<Exit> {
    const { built, call, cwd } = this.library;
    const env = { ...built.compiler.env, ...call.env, RUSTC_BOOTSTRAP: '1' };
    return runProcess(
      {
        program,
        args,
        env,
        cwd,
        timeoutSeconds: TIMEOUT_SECONDS,
        keepBytes: KEPT_BYTES,
        splitsOutput: true,
      },
      { memoryBytes: Infinity, signal: this.signal },
    );
  }
}

/** A proc macro can print before it. */
export function parseListing(stdout: string, compilerVersion: string): Listing {
  let json: { format_version?: unknown } | undefined;
  try {
    json = JSON.parse(stdout.slice(Math.max(stdout.lastIndexOf('{"format_version"'), 0))) as typeof json;
  } catch {
    // Reported below, as any other unknown format.
  }
  const examples = listingSchema.safeParse(json).data?.doctests;
  if (examples) return { examples };
  const version = json?.format_version;
  const format =
    typeof version === 'number' && version !== FORMAT_VERSION ? `format ${version}` : 'an unknown format';
  return {
    error: `the rustdoc of ${compilerVersion} lists examples in ${format}, and this bookrunner reads format ${FORMAT_VERSION}, as Rust 1.95 writes it; use another version of either`,
  };
}
