import type { Results } from './schema.js';

/** The words that start bookrunner as a run did, and the flags that name that run's config and props. */
export function commandPartsOf(invocation: Results['invocation']): {
  program: string[];
  configFlags: string[];
} {
  const { program = ['bookrunner'], config, configs } = invocation ?? {};
  return {
    // Where bookrunner is not installed, a bare `npx bookrunner` would fetch an unrelated package of that name.
    program: program.join(' ') === 'npx bookrunner' ? ['npx', '--no', '--', 'bookrunner'] : program,
    configFlags: [
      ...(config === undefined ? [] : ['--config', config]),
      ...(configs === undefined ? [] : ['--configs', configs]),
    ],
  };
}
