import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { PROFILE_SUFFIX, RAW_SUFFIX, readRaw } from '../coverage/formats.js';
import { mergeRaw } from '../coverage/merge.js';
import { type MeasuredFile, measureSources } from '../coverage/sources.js';
import { colors } from '../report/terminal/colors.js';
import { type ListingFormat, MARKERS, renderListing } from '../report/coverage/listing.js';
import { SUMMARY_FORMATS } from '../report/coverage/summary.js';
import { plainLine } from '../report/wording/plain-text.js';
import { writeAtomically } from '../support/atomic-write.js';
import { compareText, countOf } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, isFolder, resolveArgument } from '../support/paths.js';
import { addExamples } from './options/common.js';

const DEFAULT_PROFILE = `default${PROFILE_SUFFIX}`;
const INPUTS = 'reports/coverage/rustc_kanimap.json --profile reports/coverage/rustc_kanicov.json';

export function addCovCommand(program: Command): void {
  const cov = program.command('cov').description("merge and show coverage files, ours or Kani's");
  addExamples(cov, `cov report ${INPUTS}`, 'run --coverage');

  const mergeCommand = cov
    .command('merge')
    .description('aggregate raw files into a profile')
    .argument('<raw...>', `*${RAW_SUFFIX} files, or their folders`)
    .option('--output <file>', 'where the profile goes', DEFAULT_PROFILE)
    .action(merge);
  addExamples(mergeCommand, 'cov merge reports/coverage/*_kaniraw.json --output all_kanicov.json');

  const summaryCommand = addView(cov.command('summary'), Object.keys(SUMMARY_FORMATS))
    .description('print the functions, lines and regions reached in each file')
    .action(summary);
  addExamples(summaryCommand, `cov summary ${INPUTS} --format lcov`);

  const reportCommand = addView(cov.command('report'), Object.keys(MARKERS))
    .description('print the sources with counts, and the unreached regions marked')
    .action(report);
  addExamples(reportCommand, `cov report ${INPUTS}`);
}

interface ViewFlags<Format> {
  profile: string;
  format: Format;
}

/** Adds the arguments of `cov summary` and `cov report`. The first format is the default. */
function addView(command: Command, formats: string[]): Command {
  return command
    .argument('<map>', 'a *_kanimap.json file', resolveArgument)
    .requiredOption('--profile <file>', 'the output of `cov merge`', resolveArgument)
    .addOption(new Option('-f, --format <format>', 'how to print it').choices(formats).default(formats[0]));
}

function merge(inputs: string[], flags: { output: string }): void {
  const files = [...new Set(inputs.map(resolveArgument).flatMap(rawFilesAt))];
  const profile = mergeRaw(files.map((file) => ({ name: displayPath(file), raw: readRaw(file) })));
  const output = resolveArgument(flags.output);
  // In `--output *_kaniraw.json`, with the profile's name forgotten, the first raw file would be overwritten.
  if (output.endsWith(RAW_SUFFIX) || files.includes(output) || (existsSync(output) && !isFile(output))) {
    throw new SetupError(`the profile cannot go to \`${displayPath(output)}\`; choose another \`--output\``);
  }
  writeAtomically(output, JSON.stringify(profile));
  console.log(`Merged ${countOf(files.length, 'raw file')} into ${plainLine(displayPath(output))}`);
}

function rawFilesAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith(RAW_SUFFIX));
  if (names.length === 0) throw new SetupError(`\`${displayPath(path)}\` holds no *${RAW_SUFFIX} file`);
  return names.sort(compareText).map((name) => join(path, name));
}

function summary(map: string, { profile, format }: ViewFlags<keyof typeof SUMMARY_FORMATS>): void {
  process.stdout.write(SUMMARY_FORMATS[format](load(map, profile)));
}

function report(map: string, { profile, format }: ViewFlags<ListingFormat>): void {
  const shown = colors.isColorSupported ? format : 'escapes';
  for (const file of load(map, profile)) process.stdout.write(renderListing(file, shown));
}

function load(map: string, profile: string): MeasuredFile[] {
  const { files, warnings } = measureSources(map, profile);
  for (const warning of warnings) console.error(`warning: ${plainLine(warning)}`);
  return files;
}
