import { splitBody } from '../../rust/statements.js';
import { follows, tokenize } from '../../rust/tokens.js';

const MAIN_HARNESS = 'bookrunner_main';

/** The description of the check that fails if `main` returns an `Err` or a failing exit code. */
export const MAIN_FAILED = 'main returned a failure';

// `Termination::report` would format an `Err` and print it, which is costly to verify and beside the point.
// An inherent method goes before a trait's, so a `Result` takes the first `code`, and any other type the second.
// There is no `use`, whose paths start at the crate root in edition 2015.
const CALL_AND_JUDGE = [
  'extern crate std; type ExitCode = std::process::ExitCode; struct Returned<T>(T);',
  'impl<T: std::process::Termination, E: std::fmt::Debug> Returned<std::result::Result<T, E>> {',
  'fn code(self) -> ExitCode { self.0.map_or(ExitCode::FAILURE, T::report) } }',
  'trait Other { fn code(self) -> ExitCode; }',
  'impl<T: std::process::Termination> Other for Returned<T> { fn code(self) -> ExitCode { self.0.report() } }',
  // A direct call of a `main` that returns `!` would leave the type open.
  'fn call<T>(entry: impl Fn() -> T) -> Returned<T> { Returned(entry()) }',
  `kani::assert(call(main).code() == ExitCode::SUCCESS, "${MAIN_FAILED}");`,
].join(' ');

/**
 * One line to append to the source: a function that calls `main`. Only with `isProof` is it a harness, which
 * makes Kani translate what it reaches.
 */
export function callerOfMain(source: string, isProof: boolean): string {
  const [lints, body] = returnsNothing(source) ? ['', 'main()'] : ['#[allow(warnings)] ', CALL_AND_JUDGE];
  // Kani compiles a library, where `main` is dead code unless something public calls it.
  return `${isProof ? '#[kani::proof] ' : ''}#[doc(hidden)] ${lints}pub fn ${MAIN_HARNESS}() { ${body} }`;
}

/** Such code is invalid, but would compile once an item after it took the attribute or doc comment. */
export function endsWithStrayAttribute(source: string): boolean {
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
