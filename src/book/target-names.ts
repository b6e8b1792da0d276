// Regular expressions for the target triples that a name stands for.

export const UNIX_TARGETS =
  '-(linux|apple|\\w*bsd|dragonfly|solaris|illumos|aix|fuchsia|haiku|emscripten)\\b';
/** Targets that have threads, processes, unwinding and shared libraries. */
export const HOSTED_TARGETS = '-(linux|darwin|windows|\\w*bsd|dragonfly|solaris|illumos)\\b';

export const TARGETS_BY_WIDTH: Record<string, string> = {
  16: '^(avr|msp430)',
  32: '^(i[3-6]86|arm(?!64)|thumb|[a-z]+32|mips(el)?-|powerpc-|sparc-)|x32$',
  64: '^(\\w*64|s390x|sparcv9|bpf)(?!.*x32$)',
};

const FAMILIES: Record<string, string> = {
  unix: UNIX_TARGETS,
  macos: '-darwin',
  x86: '^i[3-6]86-',
  arm: '^(arm(?!64)|thumb)',
  aarch64: '^(aarch64|arm64)',
  gnu: '-gnu',
  musl: '-musl',
  wasm: '^wasm',
  wasi: '-wasi',
  android: '-android',
  elf: '^(?!wasm|.*-(apple|windows|uefi|aix)\\b)',
  'endian-big': '^(s390x|sparc|m68k|powerpc(64)?-|mips(64)?-|\\w+(eb|_be)(v\\w+)?-)',
  ...Object.fromEntries(Object.entries(TARGETS_BY_WIDTH).map(([bits, pattern]) => [`${bits}bit`, pattern])),
};

const ARCHITECTURE =
  /^(x86_64|i[56]86|aarch64|arm|thumb|avr|bpf|loongarch|mips|msp430|nvptx|powerpc|riscv|s390x|sparc|spirv|wasm)/;
const SYSTEM =
  /^(aix|apple|eabi|eabihf|emscripten|\w+bsd|fuchsia|haiku|horizon|hurd|illumos|ios|linux|macabi|msvc|none|nto|sgx|solaris|tvos|uefi|uwp|visionos|vxworks|watchos|windows(-gnu|-msvc)?)$/;

/** The pattern for the NAME in compiletest's `only-NAME` and `ignore-NAME`. Undefined if NAME is not a target. */
export function targetsNamed(name: string): string | undefined {
  if (Object.hasOwn(FAMILIES, name)) return FAMILIES[name];
  if (SYSTEM.test(name)) return `-${name}(-|$)`;
  // An architecture may have a variant after its name, as `riscv64gc` has.
  return ARCHITECTURE.test(name) ? `^${escapePattern(name)}(?!\\d)` : undefined;
}

export function escapePattern(text: string): string {
  return text.replace(/[^\w-]/g, '\\$&');
}
