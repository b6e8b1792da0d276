import type { Diagnostic, Stage } from '../../model/stage.js';
import type { CustomDefinition } from '../definition.js';
import { describeEnd, SOURCE_FILE, type Verdict } from '../common/exit.js';
import { causeOfErrors, MACHINE_FAULT } from '../common/rejection.js';
import { verdictOfProgram } from '../common/program-verdict.js';
import type { Exit } from '../../process/command.js';

export interface Ended {
  stage: Stage;
  exit: Exit;
  diagnostics: Diagnostic[];
  source: string;
  /** The command ran the example's own program, not the tool. */
  isExample: boolean;
}

// Shells use exit codes from 126 up for a program that could not start or was killed.
const FIRST_SHELL_CODE = 126;

const PANIC_SITE = /^thread (\S*).* panicked at (?:'.*', )?(\S+\.rs:\d+)/gm;
const IN_STD = /(^|\/)library\/(core|alloc|std|test|stdarch|portable-simd)\//;
// The thread in which a tool that is built on rustc, such as Miri, does its own work.
const COMPILER_THREAD = "'rustc'";

/** The verdict on a command that exited by itself. An unclear failure is a crash, which satisfies no expectation. */
export function verdictOfCommand(ended: Ended, patterns: CustomDefinition['patterns']): Verdict {
  const { stage, exit, source } = ended;
  for (const status of ['crash', 'unsupported'] as const) {
    const [text, key = text] = find(patterns[status], exit.output) ?? [];
    if (text !== undefined) return { status, cause: { kind: status, key, message: firstLine(text) } };
  }
  if (exit.code === 0) return { status: 'success' };
  if (ended.isExample) return verdictOfProgram(exit, source);

  const crash = crashOf(ended);
  if (crash !== undefined) return { status: 'crash', cause: { kind: 'crash', key: crash, message: crash } };
  const rejection = causeOfErrors(ended.diagnostics);
  if (stage === 'verify') {
    const [panic] = find(patterns.panic, exit.output) ?? [];
    if (panic !== undefined)
      return { status: 'failure', cause: { kind: 'panic', message: firstLine(panic) }, panicked: true };
    if (patterns.panic === undefined && /panicked at|Sanitizer:/.test(exit.output))
      return verdictOfProgram(exit, source);
  } else if (rejection) {
    return { status: 'failure', cause: rejection };
  }
  const lastLine = firstLine(exit.output.trim().split('\n').at(-1) ?? '');
  const message = rejection?.message ?? [describeEnd(exit), lastLine].filter(Boolean).join(': ');
  return { status: 'failure', cause: { key: String(exit.code), ...rejection, kind: 'exit-code', message } };
}

function crashOf({ stage, exit }: Ended): string | undefined {
  const { code, output } = exit;
  if (code === undefined || code >= FIRST_SHELL_CODE) return `the tool ${describeEnd(exit)}`;
  if (output.includes('internal compiler error')) return 'internal compiler error';
  // An example can panic only at verify, in its own code or in `std`. Any other panic is a crash of the tool.
  const isExamples = ([, thread, place = '']: RegExpExecArray): boolean =>
    stage === 'verify' &&
    (place.startsWith(SOURCE_FILE) || (IN_STD.test(place) && thread !== COMPILER_THREAD));
  const site = [...output.matchAll(PANIC_SITE)].find((panic) => !isExamples(panic))?.[2];
  return site === undefined ? MACHINE_FAULT.exec(output)?.[1] : `the tool crashed at ${site}`;
}

function find(pattern: string | undefined, output: string): RegExpExecArray | null {
  return pattern === undefined ? null : new RegExp(pattern, 'm').exec(output);
}

function firstLine(text: string): string {
  return (text.trim().split('\n')[0] ?? '').slice(0, 300);
}
