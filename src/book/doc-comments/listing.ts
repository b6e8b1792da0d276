// Asks rustdoc for the examples of a library, and rustc for the files that they may come from.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as z from 'zod';
import type { Cache } from '../../cache/cache.js';
import type { Built } from '../../cargo/build/build.js';
import type { RustdocCall } from '../../cargo/build/recorder.js';
import { programBeside } from '../../cargo/cargo.js';
import { argumentsWithout, libraryFlagsOf } from '../../cargo/doctest-flags.js';
import { isAtLeast, isUnlocked } from '../../cargo/version.js';
import type { Exit } from '../../process/command.js';
import { runProcess } from '../../process/process.js';
import { readDepInfo } from '../../rust/dep-info.js';
import { type ErrorOrWarning, errorsAndWarningsAmong, parseMessages } from '../../rust/diagnostics.js';
import { capOutput } from '../../support/capped-output.js';
import { areUnchanged, type FileHashes, hashesOf } from '../../support/hash.js';

const FORMAT_VERSION = 2;
// The first minor version of Rust whose rustdoc writes `FORMAT_VERSION`.
const FIRST_RUST = 89;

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
      doctest_code: z.object({ crate_level: z.string(), code: z.string() }).nullable(),
    }),
  ),
});

export type ListedExample = z.infer<typeof listingSchema>['doctests'][number];

export type Listing =
  { examples: ListedExample[]; diagnostics: ErrorOrWarning[]; error?: undefined } | { error: string };

export interface Library {
  built: Built;
  call: RustdocCall;
  /** The package's name. */
  name: string;
  folder: string;
  /** The workspace root. Cargo runs rustdoc there, so the paths in a listing are relative to it. */
  cwd: string;
  /** The crate's root file, relative to `cwd`. */
  root: string;
}

const TIMEOUT_SECONDS = 600;
const KEPT_BYTES = 128 * 1024 * 1024;

/** The docs of one built library. Each result is cached until one of its input files changes. */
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

  /** The files that rustdoc reads. With `cfg(doctest)` set, these may be more than a build reads. */
  async files(): Promise<string[]> {
    return (
      (await this.hashedFiles())?.map(([path]) => path) ?? [resolve(this.library.cwd, this.library.root)]
    );
  }

  async examples(): Promise<Listing> {
    const key = ['doc listing', this.key];
    const stored = this.cache.get<Listing & { files: FileHashes }>(key);
    if (stored && areUnchanged(stored.files)) return stored;
    const started = Date.now();
    const [listing, files] = await Promise.all([this.askRustdoc(), this.hashedFiles()]);
    const isSettled =
      files &&
      hashesOf(
        files.map(([path]) => path),
        started,
      );
    // Errors are not cached: their cause may be a variable or a missing file, which the cache key does not cover.
    if (
      isSettled &&
      listing.error === undefined &&
      !listing.diagnostics.some(({ level }) => level === 'error')
    )
      this.cache.set(key, { ...listing, files });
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
      await this.run(built.compiler.path, [...args, '--cap-lints=allow'], [folder]);
      const paths = readDepInfo(list)?.map((path) => resolve(cwd, path));
      const files = paths && hashesOf([...new Set(paths)]);
      if (files) this.cache.set(key, files);
      return files;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private async askRustdoc(): Promise<Listing> {
    const { built, call } = this.library;
    const { version } = built.compiler;
    if (!isAtLeast(version, FIRST_RUST)) {
      return {
        error: `doc comments need Rust 1.${FIRST_RUST} or later, whose rustdoc can list their examples, and this is ${version}; update it, or keep \`cargo test --doc\` for this toolchain`,
      };
    }
    const env = { ...built.cargoEnv, ...call.env };
    const mayUseFeatures = isUnlocked(version, env) || env.RUSTC_BOOTSTRAP !== undefined;
    // Cargo's arguments are all kept, so that lint levels are the same as under `cargo test --doc`.
    const args = [
      ...argumentsWithout(call, '--error-format'),
      ...['--error-format=json', '-Zunstable-options', '--output-format=doctest'],
      ...(mayUseFeatures ? [] : ['-Zallow-features=']),
    ];
    const { code, stdout = '', stderr = '' } = await this.run(programBeside(built.compiler, 'rustdoc'), args);
    const diagnostics = errorsAndWarningsAmong(parseMessages(stderr));
    const listing = parseListing(stdout, version);
    if (code === 0) return listing.error === undefined ? { ...listing, diagnostics } : listing;
    // After a denied lint, rustdoc still lists the examples.
    if (diagnostics.some(({ level }) => level === 'error'))
      return { examples: listing.error === undefined ? listing.examples : [], diagnostics };
    return { error: `the rustdoc of ${version} cannot list the examples:\n${capOutput(stderr.trim())}` };
  }

  /** Runs with `RUSTC_BOOTSTRAP=1`, because the listing is an unstable feature. No output is linked or run. */
  private run(program: string, args: string[], writable?: string[]): Promise<Exit> {
    const { built, call, cwd } = this.library;
    const env = { ...built.cargoEnv, ...call.env, RUSTC_BOOTSTRAP: '1' };
    return runProcess(
      {
        program,
        args,
        env,
        cwd,
        writable,
        timeoutSeconds: TIMEOUT_SECONDS,
        keepBytes: KEPT_BYTES,
        splitsOutput: true,
      },
      { memoryBytes: Infinity, signal: this.signal },
    );
  }
}

/** Parses rustdoc's JSON listing, skipping anything that a proc macro printed before it. */
export function parseListing(stdout: string, compilerVersion: string): Listing {
  let json: { format_version?: unknown } | undefined;
  try {
    json = JSON.parse(stdout.slice(Math.max(stdout.lastIndexOf('{"format_version"'), 0))) as typeof json;
  } catch {
    // `json` stays undefined, which gives the error for an unknown format below.
  }
  const examples = listingSchema.safeParse(json).data?.doctests;
  if (examples) return { examples, diagnostics: [] };
  const version = json?.format_version;
  const format =
    typeof version === 'number' && version !== FORMAT_VERSION ? `format ${version}` : 'an unknown format';
  return {
    error: `the rustdoc of ${compilerVersion} lists examples in ${format}, and this bookrunner reads format ${FORMAT_VERSION}, as Rust 1.95 writes it; use another version of either`,
  };
}
