import type { Claim } from '../../model/prediction.js';
import type { Site } from '../anchor/example-index.js';
import { decidesOutcome, type Directive, isAnchor, isClaim, type Setting } from '../directive.js';
import { claimLine, reasonLine } from './wording.js';
import type { PropsEditor } from './editor.js';
import type { PropsLine } from './text.js';

/** What one tool was seen to do with an example. */
export interface Finding {
  tool: string;
  claim: Claim;
  cause?: string;
}

/**
 * Makes the example's props expect these findings, and leaves what they expect of any other tool as it is.
 * `directives` are its merged props. With `dropShared`, its own claim for all tools is known to be outdated.
 */
export function recordFindings(
  editor: PropsEditor,
  site: Site,
  { findings, directives, dropShared }: { findings: Finding[]; directives: Directive[]; dropShared: boolean },
): void {
  const text = editor.open(site);
  const ownFile = editor.matching.entries.get(site)?.props?.file;
  const inherited = directives.filter(({ origin }) => origin.file !== ownFile);
  const settings = (): Setting[] => text.lines.flatMap(({ setting }) => setting ?? []);

  let hasRemoved = dropShared && text.remove(claimOf(undefined));
  const unrecorded = findings.filter(({ tool, claim }) => {
    const others = settings().filter((setting) => !claimOf(tool)({ setting }));
    const isInherited = outcomeAmong([...inherited, ...others], tool) === claim;
    // A line that is right and needed stays, with whatever reason a person gave it.
    if (!isInherited && outcomeAmong([...inherited, ...settings()], tool) === claim) return false;
    if (text.remove(claimOf(tool))) {
      text.remove(reasonOf(tool));
      hasRemoved = true;
    }
    return !isInherited;
  });
  if (hasRemoved && !needsSharedReason(settings())) text.remove(reasonOf(undefined));

  const isAlone = unrecorded.length === 1 && settings().every(isAnchor);
  for (const { tool, claim, cause } of unrecorded) {
    text.add(claimLine(tool, claim, text.lines.some(claimOf(undefined))));
    if (cause !== undefined) text.put(reasonLine(cause, isAlone ? undefined : tool), reasonOf(tool));
  }
  editor.dropIfEmpty(site);
}

type Test = (line: Pick<PropsLine, 'setting'>) => boolean;

function claimOf(tool: string | undefined): Test {
  return ({ setting }) => setting !== undefined && isClaim(setting) && setting.tool === tool;
}

function reasonOf(tool: string | undefined): Test {
  return ({ setting }) => setting?.kind === 'reason' && setting.tool === tool;
}

function outcomeAmong(settings: Setting[], tool: string): Claim | 'ignore' {
  const last = settings.findLast((setting) => decidesOutcome(setting) && (setting.tool ?? tool) === tool);
  return !last ? 'pass' : isClaim(last) ? last.claim : 'ignore';
}

/** Some line is left whose tool has no reason of its own. */
function needsSharedReason(settings: Setting[]): boolean {
  const explained = new Set(settings.flatMap(({ kind, tool }) => (kind === 'reason' && tool) || []));
  return settings.some(
    (setting) => setting.kind !== 'reason' && !isAnchor(setting) && !explained.has(setting.tool ?? ''),
  );
}
