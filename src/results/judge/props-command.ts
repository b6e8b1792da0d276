import { isPrediction, parseDirective, splitDirective } from '../../props/directive.js';
import { predictionLine, reasonLine } from '../../props/edit/wording.js';
import { shellCommand } from '../../support/shell-words.js';
import { predictionFor } from './known-failures.js';
import { commandPartsOf } from '../invocation.js';
import type { ExampleResult, Results } from '../schema.js';

/**
 * The `props` command that records a failed result as expected, to paste where bookrunner ran. Undefined if the
 * example did not fail, or if no prediction fits.
 */
export function propsCommand(
  { invocation }: Pick<Results, 'invocation'>,
  example: ExampleResult,
  tool: string,
): string | undefined {
  const result = example.results[tool];
  const wanted = result?.outcome === 'failed' ? predictionFor(example, result) : undefined;
  if (!wanted) return undefined;
  const predictions = example.props.flatMap(({ text, file }) => {
    const parsed = parseDirective(text, [tool]);
    const applies =
      'setting' in parsed && isPrediction(parsed.setting) && (parsed.setting.tool ?? tool) === tool;
    return applies ? [{ text, isShared: !parsed.setting.tool, isOwnFile: isOwnFile(file) }] : [];
  });
  const [only] = predictions;
  if (wanted.prediction === 'pass' && predictions.length === 1 && only?.isOwnFile && !only.isShared) {
    return commandLine(invocation, ['props', 'unset'], [example.id, splitDirective(only.text).key]);
  }
  const besideSharedPrediction = predictions.some(({ isShared, isOwnFile }) => isShared && isOwnFile);
  const reason =
    wanted.cause && reasonLine(wanted.cause.message, example.props.length > 0 ? tool : undefined);
  const lines = [
    predictionLine(tool, wanted.prediction, besideSharedPrediction),
    ...(reason ? [reason] : []),
  ];
  return commandLine(invocation, ['props', 'set'], [example.id, ...lines]);
}

/** A `props` subcommand that reads the same books and props as the invocation did. */
export function commandLine(
  invocation: Results['invocation'],
  command: string[],
  operands: string[],
): string {
  const { books = [], bookFlags = [] } = invocation ?? {};
  const { program, configFlags } = commandPartsOf(invocation);
  const flags = [...books.flatMap((book) => ['--book', book]), ...configFlags, ...bookFlags];
  const looksLikeFlag = operands.some((operand) => operand.startsWith('-'));
  return shellCommand([
    ...program,
    ...command,
    ...(looksLikeFlag ? [...flags, '--', ...operands] : [...operands, ...flags]),
  ]);
}

function isOwnFile(file: string): boolean {
  return /(?<!(^|\/)defaults)\.props$/i.test(file);
}
