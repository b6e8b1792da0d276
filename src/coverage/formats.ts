// The file formats of Kani and kani-cov. `sources` is bookrunner's one addition, which their readers ignore. Users
// store these files, so fields may only be added.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { positionSchema } from '../model/coverage.js';
import { SetupError } from '../support/errors.js';
import { readJsonFile } from '../support/json-file.js';
import { displayPath } from '../support/paths.js';
import { comparePositions } from './regions.js';

export const RAW_SUFFIX = '_kaniraw.json';
export const MAP_SUFFIX = '_kanimap.json';
export const PROFILE_SUFFIX = '_kanicov.json';

const regionSchema = z
  .object({ file: z.string(), start: positionSchema, end: positionSchema })
  .refine(({ start, end }) => comparePositions(start, end) <= 0, 'the region ends before it starts');

/** The hash of each source file. For a file listed here, `data` is complete: it has every function. */
const sourcesSchema = z.record(z.string(), z.object({ sha256: z.string() })).optional();

const times = z.number().int().min(0);

const checkSchema = z.object({
  function: z.string(),
  term: z.union([z.object({ Counter: times }), z.object({ Expression: times })]),
  region: regionSchema,
  status: z.enum([
    'COVERED',
    'UNCOVERED',
    'SUCCESS',
    'FAILURE',
    'SATISFIED',
    'UNSATISFIABLE',
    'UNDETERMINED',
    'UNREACHABLE',
    'UNKNOWN',
    'ERROR',
  ]),
});

const tallySchema = z
  .object({ function: z.string(), region: regionSchema, times_covered: times, total_times: times })
  .refine((tally) => tally.times_covered <= tally.total_times, '`times_covered` exceeds `total_times`');

const rawSchema = z.object({ data: z.record(z.string(), z.array(checkSchema)), sources: sourcesSchema });
const profileSchema = z.object({
  data: z.record(z.string(), z.array(z.tuple([z.string(), z.array(tallySchema)]))),
  sources: sourcesSchema,
});
const mapSchema = z.array(z.string().min(1));

export type Raw = z.infer<typeof rawSchema>;
export type RawCheck = z.infer<typeof checkSchema>;
export type Profile = z.infer<typeof profileSchema>;
export type Tally = z.infer<typeof tallySchema>;

const KINDS: { schema: z.ZodType; name: string }[] = [
  { schema: rawSchema, name: `a raw coverage file (*${RAW_SUFFIX})` },
  { schema: profileSchema, name: 'a profile (the output of `cov merge`)' },
  { schema: mapSchema, name: `a coverage map (*${MAP_SUFFIX})` },
];

export const readRaw = (path: string): Raw => read(path, rawSchema);
export const readProfile = (path: string): Profile => read(path, profileSchema);
export const readMap = (path: string): string[] => read(path, mapSchema);

export function sha256Of(source: string): string {
  return createHash('sha256').update(source).digest('hex');
}

function read<T>(path: string, schema: z.ZodType<T>): T {
  const json = readJsonFile(path);
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  const wanted = KINDS.find((kind) => kind.schema === schema)?.name;
  const actual = KINDS.find((kind) => kind.schema.safeParse(json).success)?.name;
  const [issue] = error.issues;
  const where = issue?.path.length ? `at \`${issue.path.join('.')}\`: ` : '';
  const why = actual ? `it is ${actual}` : `${where}${issue?.message}`;
  throw new SetupError(`\`${displayPath(path)}\` is not ${wanted}: ${why}`);
}
