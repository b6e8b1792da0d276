import { resolve } from 'node:path';

/** Makes the folder of each `-L` among rustc's flags absolute, since the compiler runs somewhere else. */
export function resolveLibraryFlags(flags: readonly string[], from: string): string[] {
  const absolute = (value: string): string => {
    const [kind = ''] = /^(dependency|crate|native|framework|all)=/.exec(value) ?? [];
    return kind + resolve(from, value.slice(kind.length));
  };
  return flags.map((flag, index) => {
    if (flags[index - 1] === '-L') return absolute(flag);
    return flag.startsWith('-L') && flag !== '-L' ? `-L${absolute(flag.slice(2))}` : flag;
  });
}
