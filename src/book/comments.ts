// `<!-- bookrunner: DIRECTIVE -->` comments, which are the same in Markdown and in a rendered page.
import { type Place, type Problem, warningAt } from '../model/problem.js';

export const COMMENT_MARK = 'bookrunner:';

/** The DIRECTIVE of a whole HTML comment, if the comment is meant for bookrunner. */
export function directiveIn(comment: string): string | undefined {
  const text = comment.slice('<!--'.length).replace(/-->$/, '').trim();
  return text.startsWith(COMMENT_MARK) ? text.slice(COMMENT_MARK.length).trim() : undefined;
}

export function strayComment(origin: Place): Problem {
  return warningAt(
    origin,
    'stray-directive',
    'this `bookrunner:` comment stands above no example, so it has no effect; put it on its own line, directly above a Rust fence',
  );
}
