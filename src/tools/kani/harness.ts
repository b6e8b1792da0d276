// The harness that calls an example's `main`.
import type { Stage } from '../../model/stage.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { attributePath, splitBody } from '../../rust/statements.js';
import { follows, tokenize, wordsIn } from '../../rust/tokens.js';
import type { Job } from '../tool.js';

/** What Kani is given. The example's own lines keep their numbers. */
export interface Input {
  code: string;
  /** One line, or nothing. */
  appendix: string;
}

const MAIN_HARNESS = 'bookrunner_main';

/** The description of the check that fails if `main` returns an `Err` or a failing exit code. */
export const MAIN_FAILED = 'main returned a failure';

// `Termination::report` would format an `Err` and print it, which is costly to verify and beside the point.
// An inherent method goes before a trait's, so a `Result` takes the first `code`, and any other type the second.
// There is no `use`, whose paths start at the crate root in edition 2015, and nothing comes from a prelude.
const CALL_MAIN = [
  'extern crate std; type ExitCode = std::process::ExitCode; struct Returned<T>(T);',
  'impl<T: std::process::Termination, E: std::fmt::Debug> Returned<std::result::Result<T, E>> {',
  'fn code(self) -> ExitCode { self.0.map_or(ExitCode::FAILURE, T::report) } }',
  'trait Other { fn code(self) -> ExitCode; }',
  'impl<T: std::process::Termination> Other for Returned<T> { fn code(self) -> ExitCode { self.0.report() } }',
  // A direct call of a `main` that returns `!` would leave the type open.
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

/** Only with `isProof` is the function a harness, which makes Kani translate what it reaches. */
function callerOfMain(source: string, isProof: boolean): string {
  const judge = isProof ? `kani::assert(succeeded, "${MAIN_FAILED}");` : '';
  const [lints, body] = returnsNothing(source)
    ? ['', 'main()']
    : ['#[allow(warnings)] ', `${CALL_MAIN} ${judge}`];
  // Kani compiles a library, where `main` is dead code unless something public calls it.
  return `${isProof ? '#[kani::proof] ' : ''}#[doc(hidden)] ${lints}pub fn ${MAIN_HARNESS}() { ${body} }`;
}

/**
 * `#[kani::proof]` becomes `#[allow(dead_code)]` and an attribute that only a prelude brings into scope. The crate
 * attributes that rule those out can only reject code, so once they have had their say at check, they are blanked.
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

/** Such code is invalid, but would compile once an item after it took the attribute or doc comment. */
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
