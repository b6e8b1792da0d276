import type { Cause, Stage, StageRun } from '../../model/stage.js';
import { capOutput } from '../../support/capped-output.js';
import { describeEnd, SOURCE_FILE, type Verdict, verdictOfUnfinished } from '../common/exit.js';
import { causeOfErrors, MACHINE_FAULT } from '../common/rejection.js';
import type { Exit } from '../../process/command.js';
import { diagnosticsOf, parseMessages, renderMessages } from '../../rust/diagnostics.js';

/** Builds a stage from a run of rustc with `--error-format=json`. `file` is rustc's name for the example's source. */
export function readCompilation(stage: Stage, exit: Exit, timeoutSeconds: number, file: string): StageRun {
  const messages = parseMessages(exit.output);
  const output = renderMessages(messages).replaceAll(file, SOURCE_FILE);
  const diagnostics = diagnosticsOf(messages, file);
  const verdict =
    verdictOfUnfinished(exit, timeoutSeconds) ?? verdictOf(exit, output, causeOfErrors(diagnostics));
  return { stage, ...verdict, seconds: exit.seconds, output: capOutput(output), diagnostics };
}

function verdictOf(exit: Exit, output: string, rejection: Cause | undefined): Verdict {
  if (exit.code === 0) return { status: 'success' };
  const fault = MACHINE_FAULT.exec(output)?.[1];
  if (exit.code === 1 && rejection && !fault && !output.includes('error: internal compiler error')) {
    return { status: 'failure', cause: rejection };
  }
  const site = /(?:panicked at|internal compiler error:).*?([\w/.-]+\.rs:\d+)/.exec(output)?.[1];
  const headline = site ? `the compiler crashed at ${site}` : /^error.*/m.exec(output)?.[0];
  const message = fault ?? headline ?? `the compiler ${describeEnd(exit)}`;
  return { status: 'crash', cause: { kind: 'crash', key: site ?? message, message } };
}
