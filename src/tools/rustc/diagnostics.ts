import type { Diagnostic } from '../../model/stage.js';

interface Span {
  file_name: string;
  line_start: number;
  column_start: number;
  is_primary: boolean;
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

/** Parses rustc's JSON lines. Any other line, such as crash output, becomes a message with only its text. */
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

/** The errors and warnings, located in `file` where they can be. */
export function diagnosticsOf(messages: CompilerMessage[], file: string): Diagnostic[] {
  return messages.flatMap((entry): Diagnostic[] => {
    const { level, message, code } = entry;
    if (
      (level !== 'error' && level !== 'warning') ||
      isWarningCount(entry) ||
      message.startsWith('aborting due to')
    ) {
      return [];
    }
    const span = spansOf(entry).find((span) => span.file_name === file);
    return [{ level, code: code?.code, message, line: span?.line_start, column: span?.column_start }];
  });
}

function isWarningCount({ level, message, spans }: CompilerMessage): boolean {
  return level === 'warning' && spans.length === 0 && /^\d+ warnings? emitted$/.test(message);
}
