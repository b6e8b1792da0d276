// Reads the messages that rustc and rustdoc print under `--error-format=json`.
import type { Diagnostic } from '../model/stage.js';

interface Span {
  file_name: string;
  line_start: number;
  column_start: number;
  is_primary: boolean;
  /** The source lines that the span touches. */
  text: { text: string }[];
  expansion: { span: Span } | null;
}

/** One message of `--error-format=json`. */
export interface CompilerMessage {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: Span[];
  children: CompilerMessage[];
  rendered: string | null;
}

export type ErrorOrWarning = CompilerMessage & Pick<Diagnostic, 'level'>;

/** Any line that is not JSON, as from a crash or a proc macro, becomes a message with only its text. */
export function parseMessages(output: string): CompilerMessage[] {
  return output
    .split('\n')
    .filter((line) => line !== '')
    .map(
      (line) =>
        parseMessage(line) ?? {
          level: '',
          message: line,
          code: null,
          spans: [],
          children: [],
          rendered: `${line}\n`,
        },
    );
}

function parseMessage(line: string): CompilerMessage | undefined {
  try {
    const value = JSON.parse(line) as Partial<CompilerMessage> | null;
    return Array.isArray(value?.spans) && Array.isArray(value.children)
      ? (value as CompilerMessage)
      : undefined;
  } catch {
    return undefined;
  }
}

/** All spans of a message, primary ones first, including macro call sites and notes. */
export function spansOf(message: CompilerMessage): Span[] {
  const throughMacros = (span: Span): Span[] => [
    span,
    ...(span.expansion ? throughMacros(span.expansion.span) : []),
  ];
  const own = message.spans.toSorted((a, b) => Number(b.is_primary) - Number(a.is_primary));
  return [...own.flatMap(throughMacros), ...message.children.flatMap(spansOf)];
}

/** The text that rustc would have printed, less its closing count of warnings. */
export function renderMessages(messages: CompilerMessage[]): string {
  return messages.map((message) => (isWarningCount(message) ? '' : (message.rendered ?? ''))).join('');
}

/** The errors and warnings, without the counts that close the output. */
export function errorsAndWarningsAmong(messages: CompilerMessage[]): ErrorOrWarning[] {
  return messages.filter(
    (entry): entry is ErrorOrWarning =>
      (entry.level === 'error' || entry.level === 'warning') &&
      !isWarningCount(entry) &&
      !entry.message.startsWith('aborting due to'),
  );
}

/** The errors and warnings, located in `file` where they can be. */
export function diagnosticsOf(messages: CompilerMessage[], file: string): Diagnostic[] {
  return errorsAndWarningsAmong(messages).map((entry) => {
    const { level, message, code } = entry;
    const span = spansOf(entry).find((span) => span.file_name === file);
    return { level, code: code?.code, message, line: span?.line_start, column: span?.column_start };
  });
}

function isWarningCount({ level, message, spans }: CompilerMessage): boolean {
  return level === 'warning' && spans.length === 0 && /^\d+ warnings? emitted$/.test(message);
}
