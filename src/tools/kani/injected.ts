// Recognises errors caused by what Kani injects into every crate.
import type { Cause, Diagnostic } from '../../model/stage.js';
import { tokenize, wordsIn } from '../../rust/tokens.js';

/** An `unsupported` cause for such an error, which must not satisfy a `compile_fail`. */
export function clashWithKani(diagnostics: readonly Diagnostic[], source: string): Cause | undefined {
  for (const error of diagnostics.filter(({ level }) => level === 'error')) {
    const clash = describeClash(error, source);
    if (clash) return { kind: 'unsupported', ...clash, line: error.line };
  }
  return undefined;
}

function describeClash(
  { code, message }: Diagnostic,
  source: string,
): Pick<Cause, 'key' | 'message'> | undefined {
  if (/`(register_tool|kanitool)`.* already (been )?(enabled|declared|registered)/.test(message)) {
    return {
      key: '#![feature(register_tool)]',
      message: 'Kani enables `register_tool` in every crate, and rustc refuses to have it enabled twice',
    };
  }
  if (code === 'E0152' && ['no_std', 'no_core'].some((word) => wordsIn(tokenize(source).trees).has(word))) {
    return {
      key: 'no_std with a lang item or a panic handler',
      message: `Kani links \`std\` into a \`no_std\` crate too: ${message}`,
    };
  }
  return undefined;
}
