import type { Diagnostic } from '../../model/stage.js';
import { describeEnd, type Verdict } from '../common/exit.js';
import { causeOfErrors, MACHINE_FAULT } from '../common/rejection.js';
import type { Exit } from '../../process/command.js';

export interface Compiled extends Verdict {
  /** The failure came from Kani's back end, which runs only on valid Rust, so the check stage has passed. */
  isValidRust?: boolean;
}

const BANNER = /^Kani Rust Verifier /m;
const COMPILER_CRASH =
  /^(Kani unexpectedly panicked|error: internal compiler error|thread '.*'.* panicked at )/m;
const GATED = /Use of unstable feature `([\w-]+)`|requires activating the unstable `([\w-]+)` feature/;

/** The verdict on a `kani --only-codegen` that exited by itself. */
export function readCompilation(exit: Exit, diagnostics: Diagnostic[]): Compiled {
  const fault = faultOfCompiler(exit, diagnostics);
  if (fault) return fault;
  const isClean = exit.code === 0 && (BANNER.test(exit.output) || exit.output.trim() === '');
  return isClean ? { status: 'success' } : unreadable(exit);
}

/** Compile errors and crashes have the same exit code, so only the output tells them apart. */
export function faultOfCompiler({ output, code }: Exit, diagnostics: Diagnostic[]): Compiled | undefined {
  if (COMPILER_CRASH.test(output)) {
    const site = /(?:panicked at|internal compiler error:).*?([\w/.-]+\.rs:\d+)/.exec(output)?.[1];
    const message = `Kani's compiler crashed${site ? ` at ${site}` : ''}`;
    const isValidRust = /kani.compiler|cprover_bindings/.test(site ?? '');
    return { status: 'crash', cause: { kind: 'crash', key: site ?? message, message }, isValidRust };
  }
  const cause = causeOfErrors(diagnostics);
  if (code !== 1 || !cause || MACHINE_FAULT.test(output)) return undefined;

  const feature = GATED.exec(cause.message)?.slice(1).find(Boolean);
  if (feature)
    return {
      status: 'failure',
      cause: { ...cause, hint: `enable it with \`-Z ${feature}\`` },
      isValidRust: true,
    };
  const construct = /contains (.+), which is not supported by Kani/.exec(cause.message)?.[1];
  if (construct) {
    const message = `Kani does not support ${construct}`;
    return {
      status: 'unsupported',
      cause: { kind: 'unsupported', key: construct, message },
      isValidRust: true,
    };
  }
  // Kani's driver prints its own failures as `error:` too, and those say nothing about the example.
  const isAboutCode = diagnostics.some(({ level, code, line }) => level === 'error' && (code ?? line));
  return isAboutCode || /^error: aborting due to/m.test(output) ? { status: 'failure', cause } : undefined;
}

/** A crash, for output that cannot be parsed. */
export function unreadable(exit: Exit): Verdict {
  const line = /^error.*/m.exec(exit.output)?.[0] ?? exit.output.trim().split('\n').at(-1);
  const message = `Kani ${describeEnd(exit)} with no readable verdict: ${line?.slice(0, 300) || 'it printed nothing'}`;
  return { status: 'crash', cause: { kind: 'crash', key: 'unreadable output', message } };
}
