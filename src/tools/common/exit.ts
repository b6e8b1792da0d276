// What every tool makes of a process that did not finish, and the names of its files.
import type { Stage, StageRun } from '../../model/stage.js';
import type { Exit } from '../../process/command.js';

export type Verdict = Pick<StageRun, 'status' | 'cause' | 'panicked' | 'aborted'>;

/** The name under which every tool gets an example's source. */
export const SOURCE_FILE = 'example.rs';

/** The crate name that rustdoc uses, which an example can see through `module_path!`. Also the program's file. */
export const CRATE_NAME = 'rust_out';

/** A `keepBytes` for output that is parsed, and only then cut for the report. */
export const PARSED_OUTPUT_BYTES = 16 * 1024 * 1024;

/** The verdict on a process that did not get to give its own: we ended it, or it never started. */
export function verdictOfUnfinished(exit: Exit, timeoutSeconds: number): Verdict | undefined {
  if (exit.startError !== undefined) {
    return { status: 'crash', cause: { kind: 'crash', message: `could not start: ${exit.startError}` } };
  }
  switch (exit.stoppedFor) {
    case 'timeout': {
      const hint = 'to allow more, use `--timeout SECONDS` or a `// timeout: SECONDS` line in its props';
      return {
        status: 'timeout',
        cause: { kind: 'timeout', message: `timed out after ${timeoutSeconds} s`, hint },
      };
    }
    case 'memory': {
      const hint = 'to allow more, raise `memory-limit-mib` in the config';
      return {
        status: 'crash',
        cause: { kind: 'out-of-memory', message: 'ran out of memory: over the limit', hint },
      };
    }
    case 'output':
      return { status: 'crash', cause: { kind: 'output-limit', message: 'ended for endless output' } };
    case undefined:
      return undefined;
  }
}

export function describeEnd({ code, signal }: Pick<Exit, 'code' | 'signal'>): string {
  return signal === undefined ? `exited with code ${code}` : `was ended by ${signal}`;
}

/** A stage that the tool cannot do, for want of what `key` names. */
export function unsupportedAt(stage: Stage, key: string, message: string): StageRun {
  return { stage, status: 'unsupported', cause: { kind: 'unsupported', key, message } };
}
