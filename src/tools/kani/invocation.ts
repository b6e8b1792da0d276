import type { Environment } from '../../config/environment.js';
import { takeEdition } from '../../props/directive.js';
import { splitBody } from '../../rust/statements.js';
import { follows, tokenize } from '../../rust/tokens.js';
import { editionFor, type ToolDefinition } from '../definition.js';
import { CRATE_NAME } from '../common/exit.js';
import type { Job } from '../tool.js';
import { translateFlags } from '../harnesses/flags.js';

export interface Kani extends ToolDefinition {
  /** The memory limit of CBMC. */
  memoryBytes: number;
}

// Kani refuses these flags with `--only-codegen`. Each takes a value.
const ONLY_WHEN_VERIFYING = ['--sarif', '--export-json'];

/** How Kani is called for one job. */
export interface Invocation {
  env: Environment;
  /** The flags in `RUSTFLAGS`. */
  compileFlags: string[];
  args(call: { file: string; targetFolder: string; verifies: boolean }): string[];
}

export function invocationOf(kani: ToolDefinition, job: Job): Invocation {
  const { example } = job;
  const env = { ...job.env, ...kani.env };
  // Kani has no edition option and defaults to 2015, so the edition goes into `RUSTFLAGS`.
  const { edition = example.edition, rest } = takeEdition([
    ...(env.RUSTFLAGS?.split(/\s+/) ?? []).filter(Boolean),
    ...example.compileFlags,
  ]);
  const { crateName = declaredName(example.source) ?? CRATE_NAME, others } = takeCrateName(rest);
  const compileFlags = ['--edition', editionFor(kani, edition), ...others];

  const lines = example.directives.flatMap((line) =>
    line.kind === 'flags' && line.tool === kani.name ? [line.flags] : [],
  );
  // Flags after those from props were added for this run, as by `--coverage`.
  const added = job.flags.slice(lines.flat().length);
  const { packageFlags = [], unstable = [] } = job.harnessOptions;
  const { options, last } = translateFlags([kani.flags, packageFlags, ...lines, added], unstable);
  const forCodegen = options.filter(
    (word, index) => ![word, options[index - 1] ?? ''].some((flag) => ONLY_WHEN_VERIFYING.includes(flag)),
  );
  return {
    env: { ...env, RUSTFLAGS: compileFlags.join(' ') },
    compileFlags,
    args: ({ file, targetFolder, verifies }) => [
      file,
      ...['--crate-name', crateName, '--target-dir', targetFolder],
      ...(example.tags.testHarness && !options.includes('--tests') ? ['--tests'] : []),
      ...(verifies ? options : ['--only-codegen', ...forCodegen]),
      ...last,
    ],
  };
}

/** Extracts `--crate-name`. Kani always passes one to its compiler, which would refuse a second. */
function takeCrateName(flags: string[]): { crateName?: string; others: string[] } {
  const words = flags.flatMap((flag) => (flag.startsWith('--crate-name=') ? flag.split('=') : [flag]));
  const index = words.indexOf('--crate-name');
  return index < 0 ? { others: words } : { crateName: words[index + 1], others: words.toSpliced(index, 2) };
}

function declaredName(source: string): string | undefined {
  if (!source.includes('crate_name')) return undefined;
  const { innerAttributes } = splitBody(tokenize(source).trees);
  const attribute = innerAttributes.find(({ tokens }) => follows(tokens, 0, 'crate_name', '='));
  return /"(.+)"/.exec(attribute?.tokens[2]?.text ?? '')?.[1];
}
