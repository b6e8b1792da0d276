// Generates the harness that calls an example's `main`.
import type { Stage } from '../../model/stage.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { attributePath, splitBody } from '../../rust/statements.js';
import { follows, tokenize, wordsIn } from '../../rust/tokens.js';
import type { Job } from '../tool.js';

/** The source that Kani is given. The example's own lines keep their numbers. */
export interface Input {
  code: string;
  /** The one line that bookrunner appends, or the empty string. */
  appendix: string;
}

const MAIN_HARNESS = 'bookrunner_main';

/** The description of the check that fails if `main` returns an `Err` or a failing exit code. */
export const MAIN_FAILED = 'main returned a failure';

// `Termination::report` would format and print an `Err`, which is costly to verify. So a `Result` gets the inherent
// `code`, which takes precedence, and any other type gets the trait's. The code has no `use`, whose paths start at the
// crate root in edition 2015, and needs nothing from a prelude.
const CALL_MAIN = [
  'extern crate std; type ExitCode = std::process::ExitCode; struct Returned<T>(T);',
  'impl<T: std::process::Termination, E: std::fmt::Debug> Returned<std::result::Result<T, E>> {',
  'fn code(self) -> ExitCode { self.0.map_or(ExitCode::FAILURE, T::report) } }',
  'trait Other { fn code(self) -> ExitCode; }',
  'impl<T: std::process::Termination> Other for Returned<T> { fn code(self) -> ExitCode { self.0.report() } }',
  // Calling a `main` that returns `!` directly would leave `T` uninferred.
  'fn call<T>(entry: impl std::ops::Fn() -> T) -> Returned<T> { Returned(entry()) }',
  'let succeeded = call(main).code() == ExitCode::SUCCESS;',
].join(' ');

export function inputOf({ example: { source, tags } }: Job, stage: Stage): Input {
  if (hasHarnesses(source) || tags.testHarness || endsWithStrayAttribute(source))
    return { code: source, appendix: '' };
  const isProof = stage !== 'check';
  return { code: isProof ? withoutObstacles(source) : source, appendix: callerOfMain(source, isProof) };
}

export function isAppended(line: number | undefined, { source }: Job['example']): boolean {
  return line !== undefined && line >= source.split('\n').length;
}

/** The function that calls `main`. `isProof` makes it a harness, so that Kani translates all the code it reaches. */
function callerOfMain(source: string, isProof: boolean): string {
  const judge = isProof ? `kani::assert(succeeded, "${MAIN_FAILED}");` : '';
  const [lints, body] = returnsNothing(source)
    ? ['', 'main()']
    : ['#[allow(warnings)] ', `${CALL_MAIN} ${judge}`];
  // Kani compiles a library, where `main` is dead code unless something public calls it.
  return `${isProof ? '#[kani::proof] ' : ''}#[doc(hidden)] ${lints}pub fn ${MAIN_HARNESS}() { ${body} }`;
}

/**
 * Blanks `no_implicit_prelude` and `forbid(dead_code)`, under which the expansion of `#[kani::proof]` does not
 * compile. Both can only reject code, and the check stage has already run with them.
 */
function withoutObstacles(source: string): string {
  const obstacles = splitBody(tokenize(source).trees).innerAttributes.filter((attribute) => {
    const path = attributePath(attribute);
    const words = wordsIn(attribute.tokens);
    return (
      path === 'no_implicit_prelude' || (path === 'forbid' && (words.has('dead_code') || words.has('unused')))
    );
  });
  return obstacles.reduce(
    (code, { start, end }) =>
      code.slice(0, start) + code.slice(start, end).replace(/./g, ' ') + code.slice(end),
    source,
  );
}

/** A trailing attribute or doc comment is an error, which an appended harness would hide by adopting it. */
function endsWithStrayAttribute(source: string): boolean {
  const { trees } = tokenize(source);
  const rest = source.slice(trees.at(-1)?.end);
  return follows(trees, trees.length - 2, '#', '[') || /^\s*(\/\/\/(?!\/)|\/\*\*[^*/])/m.test(rest);
}

function returnsNothing(source: string): boolean {
  const { statements } = splitBody(tokenize(source).trees);
  const mains = statements.filter(({ keyword, name }) => keyword === 'fn' && name === 'main');
  return (
    mains.length > 0 && mains.every(({ tokens }) => follows(tokens, tokens.length - 3, 'main', '(', '{'))
  );
}
