import type { Cause } from '../../model/stage.js';
import { tokenize, wordsIn } from '../../rust/tokens.js';
import { describeEnd, SOURCE_FILE, type Verdict } from './exit.js';
import type { Exit } from '../../process/command.js';

const PANIC_EXIT_CODE = 101;

/** The verdict on a Rust program, from its exit status and its output. */
export function verdictOfProgram(exit: Exit, source: string): Verdict {
  const { code, signal, output } = exit;
  if (code === 0) return { status: 'success' };
  const failure = (cause: Cause): Verdict => ({ status: 'failure', cause });

  const sanitizer = /ERROR: (\w+Sanitizer): ([\w-]+(?: memory leaks)?)/.exec(output);
  if (sanitizer) {
    const line = /example\.rs:(\d+)/.exec(output.slice(sanitizer.index))?.[1];
    const [, name, key] = sanitizer;
    return failure({
      kind: 'memory-error',
      key,
      message: `${name}: ${key}`,
      line: line ? Number(line) : undefined,
    });
  }
  // SIGKILL comes from the system's out-of-memory killer, so it says nothing about the example.
  if (signal === 'SIGKILL')
    return { status: 'crash', cause: { kind: 'crash', message: 'was ended by SIGKILL' } };
  if (signal && output.includes('has overflowed its stack')) {
    return failure({ kind: 'stack-overflow', message: 'stack overflow' });
  }
  if (signal && /memory allocation of \d+ bytes failed/.test(output)) {
    return failure({ kind: 'out-of-memory', message: 'ran out of memory: an allocation failed' });
  }
  const panic = panicOf(exit, source);
  if (panic) return { ...failure(panic), panicked: true, aborted: signal ? true : undefined };
  return failure({
    kind: signal ? 'signal' : 'exit-code',
    key: signal ?? String(code),
    message: describeEnd(exit),
  });
}

// The second form is from before Rust 1.73, when the quoted message came before the location.
const PANIC_REPORT = /panicked at (?:(.+):(\d+):\d+:\n(.*)|'(.*)(?:\n.*){0,20}?', (.+):(\d+):\d+)/g;

function panicOf({ code, signal, output }: Exit, source: string): Cause | undefined {
  const report = [...output.matchAll(PANIC_REPORT)].at(-1);
  const words = wordsIn(tokenize(source).trees);
  // A panic hook can silence the report. Exit code 101 alone then counts, unless the code could have chosen it.
  const isPanic = report
    ? code === PANIC_EXIT_CODE || (signal === 'SIGABRT' && !words.has('abort'))
    : code === PANIC_EXIT_CODE && !words.has('exit') && !words.has('ExitCode');
  if (!isPanic) return undefined;
  if (!report) return { kind: 'panic', message: 'panicked' };
  const [file, line, text = ''] = report[1] ? report.slice(1, 4) : [report[5], report[6], report[4]];
  const kind = text.startsWith('assertion ')
    ? 'assertion'
    : /^attempt to .* with overflow/.test(text)
      ? 'overflow'
      : 'panic';
  return {
    kind,
    message: `panicked: ${text.slice(0, 300)}`,
    line: file === SOURCE_FILE ? Number(line) : undefined,
  };
}
