import type { Prediction } from '../../model/prediction.js';
import type { Placement } from '../anchor/example-index.js';
import {
  decidesOutcome,
  type Directive,
  isAnchor,
  isPrediction,
  isRemark,
  type Setting,
  valueFor,
} from '../directive.js';
import { gapLine, predictionLine, reasonLine } from './wording.js';
import type { PropsEditor } from './editor.js';
import type { PropsLine } from './text.js';

/** The observed result of one tool on an example. */
export interface Finding {
  tool: string;
  prediction: Prediction;
  cause?: string;
  gap?: string;
}

/**
 * Edits the example's props to expect these findings, without changing what they expect of other tools.
 * `directives` are its merged props. `dropShared` removes its prediction for all tools, which is known to be
 * outdated.
 */
export function recordFindings(
  editor: PropsEditor,
  placement: Placement,
  { findings, directives, dropShared }: { findings: Finding[]; directives: Directive[]; dropShared: boolean },
): void {
  const text = editor.open(placement);
  const ownFile = editor.matching.entries.get(placement)?.props?.file;
  const inherited = directives.filter(({ origin }) => origin.file !== ownFile);
  const settings = (): Setting[] => text.lines.flatMap(({ setting }) => setting ?? []);

  let hasRemoved = dropShared && text.remove(predictionOf(undefined));
  const unrecorded = findings.filter(({ tool, prediction }) => {
    const others = settings().filter((setting) => !predictionOf(tool)({ setting }));
    const isInherited = outcomeAmong([...inherited, ...others], tool) === prediction;
    // A line that is correct and needed is kept, along with any reason that a person wrote.
    if (!isInherited && outcomeAmong([...inherited, ...settings()], tool) === prediction) return false;
    if (text.remove(predictionOf(tool))) {
      text.remove(remarkOf(tool));
      hasRemoved = true;
    }
    return !isInherited;
  });
  if (hasRemoved && !needsSharedReason(settings())) text.remove(reasonOf(undefined));
  if (hasRemoved && !settings().some(decidesOutcome) && unrecorded.length === 0)
    text.remove(gapRemarkOf(undefined));

  const isAlone =
    unrecorded.length === 1 &&
    settings().every((setting) => isAnchor(setting) || gapRemarkOf(setting.tool)({ setting }));
  for (const { tool, prediction, cause, gap } of unrecorded) {
    text.add(predictionLine(tool, prediction, text.lines.some(predictionOf(undefined))));
    if (cause !== undefined) text.put(reasonLine(cause, isAlone ? undefined : tool), reasonOf(tool));
    if (gap !== undefined && valueFor([...inherited, ...settings()], 'gap', tool) === undefined)
      text.add(gapLine(gap, tool));
  }
  editor.dropIfEmpty(placement);
}

type Test = (line: Pick<PropsLine, 'setting'>) => boolean;

function predictionOf(tool: string | undefined): Test {
  return ({ setting }) => setting !== undefined && isPrediction(setting) && setting.tool === tool;
}

function reasonOf(tool: string | undefined): Test {
  return ({ setting }) => setting?.kind === 'reason' && setting.tool === tool;
}

function remarkOf(tool: string): Test {
  return ({ setting }) => setting !== undefined && isRemark(setting) && setting.tool === tool;
}

function gapRemarkOf(tool: string | undefined): Test {
  return ({ setting }) => (setting?.kind === 'gap' || setting?.kind === 'issue') && setting.tool === tool;
}

function outcomeAmong(settings: Setting[], tool: string): Prediction | 'ignore' {
  const last = settings.findLast((setting) => decidesOutcome(setting) && (setting.tool ?? tool) === tool);
  return !last ? 'pass' : isPrediction(last) ? last.prediction : 'ignore';
}

/** Whether any remaining line belongs to a tool that has no `reason` of its own. */
function needsSharedReason(settings: Setting[]): boolean {
  const explained = new Set(settings.flatMap(({ kind, tool }) => (kind === 'reason' && tool) || []));
  return settings.some(
    (setting) => !isRemark(setting) && !isAnchor(setting) && !explained.has(setting.tool ?? ''),
  );
}
