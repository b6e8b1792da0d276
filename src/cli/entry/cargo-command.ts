// `cargo bookrunner`, a replacement for `cargo test --doc`.
import { dirname, join } from 'node:path';
import { Command, Option } from 'commander';
import { locateProject } from '../../cargo/locate.js';
import type { RunOptions } from '../../pipeline/options.js';
import { VERSION } from '../../support/package.js';
import { isFile, isFolder } from '../../support/paths.js';
import { collect } from '../options/collect.js';
import { parseCount } from '../options/common.js';
import { packageOptions } from '../options/packages.js';
import { addRunOptions, run, type RunFlags } from '../run.js';

/** The parsed arguments after `--`, which Cargo would pass to the test runner. */
interface RunnerFlags {
  testThreads?: number;
  skip?: string[];
  includeIgnored?: boolean;
  showOutput?: boolean;
  nocapture?: boolean;
  capture: boolean;
}

const HELP = `
After --, it takes these of the test runner: FILTER, --skip, --test-threads,
--include-ignored, --show-output and --nocapture.

Examples:
  cargo bookrunner
  cargo bookrunner --workspace --all-features
  cargo bookrunner -p my-crate Parser::new`;

export async function runCargoCommand(args: string[]): Promise<void> {
  const dashes = args.includes('--') ? args.indexOf('--') : args.length;
  const command = cargoCommand().parse(withCargoConfig(args.slice(0, dashes)), { from: 'user' });
  const runner = runnerCommand().parse(args.slice(dashes + 1), { from: 'user' });
  const flags = command.opts<RunFlags>();
  const { testThreads, skip, includeIgnored, showOutput, nocapture, capture } = runner.opts<RunnerFlags>();

  const { manifest, root, targetFolder } = await locateProject(
    flags.manifestPath,
    packageOptions(flags).cargoFlags ?? [],
  );
  if (flags.jobs !== undefined) process.env.CARGO_BUILD_JOBS = String(flags.jobs);
  // Like Cargo, the command works from any folder of the project.
  const nearest = (name: string, exists: (path: string) => boolean): string | undefined =>
    [process.cwd(), dirname(manifest), root].map((folder) => join(folder, name)).find(exists);
  const asCargo: RunOptions['asCargo'] = {
    // rustdoc splits its test arguments at white space.
    names: [...command.args, ...runner.args].flatMap(wordsOf),
    skippedNames: skip?.flatMap(wordsOf),
  };
  await run(
    [manifest],
    {
      ...flags,
      manifestPath: undefined,
      config: flags.config ?? nearest('bookrunner.toml', isFile),
      configs: flags.configs ?? nearest('configs', (path) => isFolder(join(path, 'books'))),
      out: flags.out ?? join(targetFolder, 'bookrunner'),
      jobs: testThreads ?? flags.jobs,
      includeIgnored: flags.includeIgnored ?? includeIgnored,
      showOutput: flags.showOutput ?? showOutput ?? nocapture ?? !capture,
    },
    asCargo,
  );
}

function cargoCommand(): Command {
  const command = new Command('cargo bookrunner')
    .description('Run the examples in doc comments, in place of `cargo test --doc`.')
    .argument('[filter]', "run only the examples with this text in Cargo's name for them")
    .exitOverride();
  addRunOptions(command).version(VERSION).addHelpText('after', HELP);
  const describe = (flag: string, text: string): void => {
    const option = command.options.find(({ long }) => long === flag);
    if (option) option.description = text;
  };
  describe('--manifest-path', 'the Cargo.toml to start from (default: the nearest)');
  describe('--out', 'the folder of the reports (default: target/bookrunner)');
  describe('--config', 'the config file (default: bookrunner.toml), or KEY=VALUE for Cargo');
  // Accepted and ignored, so that a `cargo test` line from CI works unchanged. None affects a verdict.
  for (const flag of ['--doc', '--no-fail-fast', '-v, --verbose', '-q, --quiet', '--color <when>'])
    command.addOption(new Option(flag).hideHelp());
  return command;
}

function runnerCommand(): Command {
  return new Command('cargo bookrunner --')
    .argument('[filter...]')
    .option('--skip <text>', "leave out the examples with this text in Cargo's name for them", collect)
    .option('--test-threads <n>', 'as --jobs', parseCount)
    .option('--include-ignored')
    .option('--show-output')
    .option('--nocapture', 'as --show-output')
    .option('--no-capture', 'as --show-output')
    .option('-q, --quiet', 'has no effect')
    .showHelpAfterError('To list the examples, use `bookrunner list Cargo.toml`.')
    .exitOverride();
}

/** Both Cargo and bookrunner have `--config`. `KEY=VALUE` goes to Cargo, and a file to bookrunner. */
function withCargoConfig(args: string[]): string[] {
  const words = args.flatMap((word) =>
    word.startsWith('--config=') ? ['--config', word.slice('--config='.length)] : word,
  );
  const isSetting = (value = ''): boolean => value.includes('=') && !isFile(value);
  return words.map((word, index) =>
    word === '--config' && isSetting(words[index + 1]) ? '--cargo-config' : word,
  );
}

function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}
