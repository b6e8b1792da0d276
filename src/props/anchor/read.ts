import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import type { Directive } from '../directive.js';
import { type Context, parseContext } from './context.js';

/** The lines of a props file that identify its example or folder. */
export interface Anchor {
  fingerprint?: string;
  context?: Context;
  /** The file has an anchor, but the anchor cannot be read. */
  isDamaged?: boolean;
}

export function readAnchor(
  directives: readonly Directive[],
  isDefaults: boolean,
  problems: Problem[],
): Anchor {
  const [first, ...more] = directives.flatMap((line) => (line.kind === 'example' ? [line] : []));
  const rival = more.find(({ value }) => value !== first?.value);
  const line = directives.flatMap((line) => (line.kind === 'context' ? [line] : [])).at(-1);
  const context = line && parseContext(line.value);
  if (line && !context) {
    problems.push(
      warningAt(
        line.origin,
        'damaged-context',
        'this `context` is damaged; `bookrunner props sync` rewrites it',
      ),
    );
  }
  if (!first) return { context: isDefaults ? context : undefined };

  const fault = isDefaults
    ? 'defaults apply to a whole folder, so they take no `example`'
    : rival
      ? `line ${rival.origin.line} names another example; keep one`
      : /^[0-9a-f]{12}$/.test(first.value)
        ? undefined
        : `\`example\` needs a fingerprint of 12 hex digits, not \`${first.value}\`; \`bookrunner props move\` writes one`;
  if (fault === undefined) return { fingerprint: first.value, context };
  problems.push(errorAt(first.origin, 'bad-props-anchor', fault));
  return { isDamaged: true };
}
