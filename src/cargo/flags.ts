// The user's flags for Cargo. Each is one word, with its value after `=`.

export function hasFlag(flags: readonly string[], ...names: string[]): boolean {
  return flagsNamed(flags, ...names).length > 0;
}

export function flagsNamed(flags: readonly string[], ...names: string[]): string[] {
  return flags.filter((flag) => names.includes(flag.split('=', 1).join()));
}

export function choosesPackages(flags: readonly string[]): boolean {
  return hasFlag(flags, '--workspace', '--package', '--exclude');
}

export function targetFolderOf(flags: readonly string[]): string | undefined {
  return flagsNamed(flags, '--target-dir').at(-1)?.slice('--target-dir='.length);
}

export function targetOf(flags: readonly string[]): string | undefined {
  return flagsNamed(flags, '--target')[0]?.slice('--target='.length);
}
