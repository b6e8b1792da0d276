import type { Results } from '../results/schema.js';
import { displayPath } from '../support/paths.js';
import type { LoadOptions } from './options.js';

/** How the user started bookrunner and named its input, for commands that must read the same. */
export function invocationOf({ books = [], config, configs }: LoadOptions): Results['invocation'] {
  const script = process.env.npm_lifecycle_event;
  return {
    program:
      script === 'bookrunner'
        ? ['npm', 'run', 'bookrunner', '--']
        : [...(script === undefined ? [] : ['npx']), 'bookrunner'],
    books: [...books],
    config: config && displayPath(config),
    configs: configs && displayPath(configs),
  };
}
