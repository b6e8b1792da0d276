// What all tools share: the names of an example's files, and the verdict on a process that did not finish.
import type { Stage, StageRun } from '../../model/stage.js';
import type { Exit } from '../../process/command.js';

export type Verdict = Pick<StageRun, 'status' | 'cause' | 'panicked' | 'aborted'>;

/** The name under which every tool gets an example's source. */
export const SOURCE_FILE = 'example.rs';

/** rustdoc's crate name, which an example can see through `module_path!`. Also the executable's name. */
export const CRATE_NAME = 'rust_out';

/** The `keepBytes` for output that must be parsed in full before it is truncated for the report. */
export const PARSED_OUTPUT_BYTES = 16 * 1024 * 1024;

/** The verdict on a process that never started or that we killed. Undefined if it exited by itself. */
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
      return {
        status: 'crash',
        cause: { kind: 'output-limit', message: 'killed for printing too much output' },
      };
    case undefined:
      return undefined;
  }
}

export function describeEnd({ code, signal }: Pick<Exit, 'code' | 'signal'>): string {
  return signal === undefined ? `exited with code ${code}` : `was ended by ${signal}`;
}

/** An `unsupported` stage. `key` names what the tool lacks. */
export function unsupportedAt(stage: Stage, key: string, message: string): StageRun {
  return { stage, status: 'unsupported', cause: { kind: 'unsupported', key, message } };
}
