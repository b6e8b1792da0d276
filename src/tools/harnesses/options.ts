import type { Config } from '../../config/schema.js';
import { errorAt, type Place, type Problem, warningAt } from '../../model/problem.js';
import type { Directive } from '../../props/directive.js';
import type { PreparedExample } from '../../props/prepare.js';
import { SetupError } from '../../support/errors.js';
import { lineOfKey } from '../../support/toml-file.js';
import { type KaniSettings, settingsOfPackage } from './manifest.js';
import { type FlagRequests, requestsOf } from './requests.js';
import { faultOfFeature, featuresAmong, isUnstableFeature } from './unstable.js';

/** How proof harnesses are to be run, by any tool. */
export interface HarnessOptions {
  /** The unstable features that are enabled, by Kani's names. */
  unstable?: readonly string[];
  /** Fail a harness unless each of its covers is satisfied. */
  failUncoverable?: boolean;
  /** Run only the execution that a failure named: `CHOICES`, or `HARNESS=CHOICES`. */
  replay?: string;
}

/** The run's options, plus those of one example. */
export interface ExampleHarnessOptions extends HarnessOptions {
  requests?: FlagRequests;
  /** Kani's flags from the manifests of the book's package. */
  packageFlags?: string[];
  /** A failed `assert_eq!` prints its operands. Some code that Kani accepts does not compile then. */
  showsOperands?: boolean;
}

/** Checks the options of a run, and adds the features that the config enables. */
export function harnessOptionsOfRun(options: HarnessOptions, config: Config): HarnessOptions {
  const { failUncoverable, replay } = options;
  const configured = Object.keys(config.unstable).filter((name) => config.unstable[name]);
  rejectUnknown('-Z', options.unstable ?? []);
  rejectUnknown('[unstable] in the config', Object.keys(config.unstable));
  if (replay !== undefined && !/^([^=]+=)?(-|[\da-f_]+)$/.test(replay)) {
    throw new SetupError(
      `\`${replay}\` is not what \`--replay\` takes: copy it from a failure's \`replay\` line`,
    );
  }
  return { unstable: [...(options.unstable ?? []), ...configured], failUncoverable, replay };
}

function rejectUnknown(where: string, names: readonly string[]): void {
  const fault = names.map(faultOfFeature).find((fault) => fault?.severity === 'error');
  if (fault) throw new SetupError(`${where}: ${fault.message}`);
}

/** The harness options of one example. Its `kani-flags` apply under every tool, since they describe its harnesses. */
export function harnessOptionsOf(example: PreparedExample, run: HarnessOptions): ExampleHarnessOptions {
  const lines = example.directives.map(kaniFlagsOf);
  const settings = packageSettingsFor(example);
  const ofPackage = settings?.features.map(({ name }) => name) ?? [];
  const packageFlags = settings?.flags ?? [];
  const unstable = [...new Set([...(run.unstable ?? []), ...ofPackage, ...lines.flatMap(featuresAmong)])];
  // An example without Kani code gets no further options, so changing them leaves its cached result valid.
  const rest = example.source.includes('kani') && {
    failUncoverable:
      run.failUncoverable || [...packageFlags, ...lines.flat()].includes('--fail-uncoverable') || undefined,
    replay: run.replay,
    requests: requestsOf([packageFlags, ...lines]),
    packageFlags: packageFlags.length > 0 ? packageFlags : undefined,
  };
  return { unstable: unstable.filter(isUnstableFeature).sort(), ...rest };
}

/** Passes `--replay` to an example that uses `schedwalk`, which reads it from `SCHEDULE`. */
export function scheduleVariable(
  { source }: PreparedExample,
  { replay }: HarnessOptions,
): Record<string, string> {
  return replay !== undefined && source.includes('schedwalk') ? { SCHEDULE: replay } : {};
}

/** Stabilised or unknown features in the config, manifests and `kani-flags`, and malformed flags in manifests. */
export function featureProblems(
  examples: readonly PreparedExample[],
  config: Config,
  configFile: string,
): Problem[] {
  const problemsAt = (place: Place, names: string[]): Problem[] =>
    names
      .flatMap((name) => faultOfFeature(name) ?? [])
      .map(({ severity, message }) =>
        severity === 'error'
          ? errorAt(place, 'unknown-feature', message)
          : warningAt(place, 'stable-feature', message),
      );
  const packages = [...new Set(examples.flatMap((example) => packageSettingsFor(example) ?? []))];
  return [
    ...packages.flatMap(({ problems }) => problems),
    ...problemsAt({ file: configFile, line: 1 }, Object.keys(config.unstable)).filter(
      ({ severity }) => severity === 'warning',
    ),
    ...packages
      .flatMap(({ features }) => features)
      .flatMap(({ name, file }) => problemsAt({ file, line: lineOfKey(file, name) ?? 1 }, [name])),
    ...examples
      .flatMap(({ directives }) => directives)
      .flatMap((directive) => problemsAt(directive.origin, featuresAmong(kaniFlagsOf(directive)))),
  ];
}

function kaniFlagsOf(directive: Directive): string[] {
  return directive.kind === 'flags' && directive.tool === 'kani' ? directive.flags : [];
}

function packageSettingsFor({ source, book }: PreparedExample): KaniSettings | undefined {
  return source.includes('kani') ? settingsOfPackage(book) : undefined;
}
