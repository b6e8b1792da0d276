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

/** What one tool was seen to do with an example. */
export interface Finding {
  tool: string;
  prediction: Prediction;
  cause?: string;
  gap?: string;
}

/**
 * Makes the example's props expect these findings, and leaves what they expect of any other tool as it is.
 * `directives` are its merged props. With `dropShared`, its own prediction for all tools is known to be outdated.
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
    // A line that is right and needed stays, with whatever reason a person gave it.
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

/** Some line is left whose tool has no reason of its own. */
function needsSharedReason(settings: Setting[]): boolean {
  const explained = new Set(settings.flatMap(({ kind, tool }) => (kind === 'reason' && tool) || []));
  return settings.some(
    (setting) => !isRemark(setting) && !isAnchor(setting) && !explained.has(setting.tool ?? ''),
  );
}
