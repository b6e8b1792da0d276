import * as z from 'zod';
import { EDITIONS } from '../model/edition.js';
import { PROBLEM_CODES, PROBLEM_LEVELS } from '../model/problem-codes.js';
import { SUITE_MODES } from '../model/suite-mode.js';
import { toolsSchema } from './tools.js';
import { variables } from './variables.js';

const bookSchema = z.strictObject({
  path: z.string().optional().describe('Where the book is. Default: `books/<name>`.'),
  git: z.string().min(1).optional().describe('The repository that `fetch` gets it from.'),
  rev: z.string().min(1).optional().describe('The branch, tag or whole commit hash to fetch.'),
  dir: z.string().optional().describe("The book's folder in that repository. Default: its root."),
  title: z
    .string()
    .optional()
    .describe("The first part of its examples' ids. Default: the book's own title."),
  edition: z.enum(EDITIONS).optional().describe("Replaces the book's own edition."),
  manifest: z.string().min(1).optional().describe('The `Cargo.toml` whose crates its examples may use.'),
  features: z.array(z.string()).optional().describe('Features of that package to switch on, as in Cargo.'),
  'all-features': z.boolean().optional().describe('As in Cargo.'),
  'no-default-features': z.boolean().optional().describe('As in Cargo.'),
  'working-dir': z
    .string()
    .min(1)
    .optional()
    .describe("Where its programs run. Default: an empty folder; for doc comments, the package's."),
  'tagged-only': z.boolean().optional().describe('Skip blocks with no tag, which rustdoc takes for Rust.'),
  'loose-tags': z.boolean().optional().describe('Take every block whose first word is `rust` or `rs`.'),
  files: z
    .boolean()
    .optional()
    .describe('Read the folder as a suite of `.rs` files, even though it has Markdown.'),
  'default-mode': z
    .enum(SUITE_MODES)
    .optional()
    .describe('What a file of a suite expects if it does not say. Default: `run-pass`.'),
  exclude: z
    .array(z.string().min(1))
    .optional()
    .describe("Globs of files to leave out, from the book's source folder."),
  preprocess: z
    .boolean()
    .optional()
    .describe("Run the book's preprocessors. `false` also ends the warning about them."),
  'library-path': z
    .array(z.string().min(1), 'give a list of folders, such as ["target/debug/deps"]')
    .optional()
    .describe('Where `extern crate` finds libraries, as with `-L`.'),
  url: z
    .string()
    .regex(/^https?:\/\/\S+$/, 'give an address that begins with http:// or https://')
    .optional()
    .describe('Where the book is published, for links.'),
  env: variables.optional().describe("Variables for this book's examples."),
});

const level = z.enum(PROBLEM_LEVELS).optional();
const problemsSchema = z.strictObject(Object.fromEntries(PROBLEM_CODES.map((code) => [code, level])));

export const configSchema = z
  .strictObject({
    books: z.record(z.string(), bookSchema).default({}).describe('The books to run, by name.'),
    tools: toolsSchema.default({}).describe('More tools, by name.'),
    problems: problemsSchema.default({}).describe('The level of each kind of problem, by its code.'),
    unstable: z.record(z.string(), z.boolean()).default({}).describe('Unstable features, as for `-Z`.'),
    env: variables.default({}).describe('Variables for tools and examples.'),
    'pass-env': z.array(z.string()).default([]).describe('Variables of your own environment to let through.'),
    sandbox: z.boolean().optional().describe("Run a book's code without the network or your files."),
    'sandbox-read': z.array(z.string().min(1)).optional().describe('More paths that the sandbox may read.'),
    'memory-limit-mib': z
      .number()
      .int()
      .positive()
      .optional()
      .describe("Ends an example's program, or CBMC. Default: 2048, and more for CBMC."),
    'cache-limit-mib': z.number().int().positive().default(512).describe('Bounds the cache.'),
  })
  .meta({ title: 'bookrunner.toml' });

export type BookConfig = z.infer<typeof bookSchema>;

export type Config = z.infer<typeof configSchema> & {
  /** The folder of the config file, which its paths are relative to. */
  folder: string;
};
