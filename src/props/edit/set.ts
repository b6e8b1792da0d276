import { hasErrors, type Problem } from '../../model/problem.js';
import { SetupError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import type { Placement } from '../anchor/example-index.js';
import {
  decidesOutcome,
  describeProse,
  isAnchor,
  isPrediction,
  parseDirective,
  type Setting,
  splitDirective,
} from '../directive.js';
import { commentIn, parseProps } from '../parse.js';
import type { PropsEditor } from './editor.js';
import { isAnchorLine, type PropsLine } from './text.js';

/** Each directive replaces the line of the same kind and tool that the example's props already have. */
export function setDirectives(
  editor: PropsEditor,
  placement: Placement,
  directives: readonly string[],
): void {
  const lines = directives.map((directive) => validLine(directive, placement, editor.tools));
  refuseErrors(
    lines.map(({ text }) => `// ${text}`).join('\n'),
    editor.tools,
    'these directives cannot be set',
  );

  const text = editor.open(placement);
  const replaced = new Set<string>();
  for (const line of lines) {
    const slot = slotOf(line.setting);
    const isInSlot = ({ setting }: PropsLine): boolean => setting !== undefined && slotOf(setting) === slot;
    // A later line wins, so what decides the outcome goes last.
    const isBeaten =
      slot.endsWith(OUTCOME) && text.lines.some((other) => decidesOutcome(other.setting) && !isInSlot(other));
    if (isBeaten && !replaced.has(slot)) text.remove(isInSlot);
    if (replaced.has(slot)) text.add(line.text);
    else text.put(line.text, isInSlot);
    replaced.add(slot);
  }
  refuseErrors(text.toString(), editor.tools, `the props of \`${placement.example.id}\` would have an error`);
}

/** Removes lines by directive name or by their whole text. Empty `names` removes every directive. */
export function unsetDirectives(editor: PropsEditor, placement: Placement, names: readonly string[]): void {
  const { id } = placement.example;
  if (!editor.matching.entries.has(placement)) throw new SetupError(`\`${id}\` has no props of its own`);
  const text = editor.open(placement);
  const removable = (line: PropsLine): boolean => !isAnchorLine(line);
  const present = text.lines
    .filter((line) => line.setting && removable(line))
    .map((line) => splitDirective(line.text).key);
  if (names.length === 0) text.remove((line) => line.setting !== undefined && removable(line));
  for (const name of new Set(names.map((name) => commentIn(name) ?? name.trim()))) {
    const isNamed = (line: PropsLine): boolean =>
      line.text === name || splitDirective(line.text).key === name.replace(/:$/, '');
    if (text.remove((line) => removable(line) && isNamed(line))) continue;
    const help =
      didYouMean(
        name,
        present.filter((key) => key !== name),
      ) || `; they have ${present.join(', ') || 'none'}`;
    throw new SetupError(`the props of \`${id}\` have no \`${name}\` to remove${help}`);
  }
  editor.dropIfEmpty(placement);
}

const OUTCOME = 'outcome';

function slotOf(setting: Setting): string {
  return `${setting.tool ?? ''} ${decidesOutcome(setting) ? OUTCOME : setting.kind}`;
}

function validLine(directive: string, { example }: Placement, tools: readonly string[]): Required<PropsLine> {
  const text = commentIn(directive) ?? directive.trim();
  if (/[^\P{Cc}\t]/u.test(text)) throw new SetupError('a directive is one line, without control characters');
  const parsed = parseDirective(text, tools);
  if ('error' in parsed) throw new SetupError(parsed.error);
  if ('comment' in parsed) throw new SetupError(describeProse(text, tools));
  const { setting } = parsed;
  if (isAnchor(setting))
    throw new SetupError(`\`${setting.kind}\` is the anchor, which bookrunner writes itself`);
  if (setting.tool !== undefined && !tools.includes(setting.tool)) {
    throw new SetupError(`no tool is named \`${setting.tool}\`; the tools are ${tools.join(', ')}`);
  }
  if (isPrediction(setting) && setting.prediction === 'verify-fail' && example.tags.noRun) {
    throw new SetupError(`\`${example.id}\` is tagged no_run, so it never reaches verify`);
  }
  return { text, setting };
}

function refuseErrors(text: string, tools: readonly string[], refusal: string): void {
  const problems: Problem[] = [];
  parseProps(text, '', tools, problems);
  if (!hasErrors(problems)) return;
  const errors = problems.filter(({ severity }) => severity === 'error');
  throw new SetupError(
    `${refusal}:${errors.map(({ line, message }) => `\n  line ${line}: ${message}`).join('')}`,
  );
}
