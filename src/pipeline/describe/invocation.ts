import type { Results } from '../../results/schema.js';
import { displayPath } from '../../support/paths.js';
import type { RunOptions } from '../options.js';
import { packageFlagsOf } from '../load/packages.js';

/** How the user started bookrunner and named its input, so that suggested commands read the same books. */
export function invocationOf(options: RunOptions): Results['invocation'] {
  const { books = [], config, configs, unstable = [], failUncoverable, timeout } = options;
  const script = process.env.npm_lifecycle_event;
  const bookFlags = [
    ...packageFlagsOf(options),
    ...(options.libraryPaths ?? []).flatMap((path) => ['-L', displayPath(path)]),
    ...(options.preprocess ? ['--preprocess'] : []),
    ...(options.looseTags ? ['--loose-tags'] : []),
    ...(options.sandbox ? ['--sandbox'] : []),
  ];
  return {
    program:
      script === 'bookrunner'
        ? ['npm', 'run', 'bookrunner', '--']
        : [...(script === undefined ? [] : ['npx', '--no', '--']), 'bookrunner'],
    books: [...books],
    config: config && displayPath(config),
    configs: configs && displayPath(configs),
    bookFlags: bookFlags.length > 0 ? bookFlags : undefined,
    flags: [
      ...unstable.toSorted().flatMap((feature) => ['-Z', feature]),
      ...(failUncoverable ? ['--fail-uncoverable'] : []),
      ...(options.includeIgnored ? ['--include-ignored'] : []),
      ...bookFlags,
      ...(timeout === undefined ? [] : ['--timeout', String(timeout)]),
    ],
  };
}
