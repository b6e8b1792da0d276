/** This machine's target triple, for a tool that does not tell its own. */
export function hostTarget(): string {
  const architectures: Record<string, string> = { x64: 'x86_64', arm64: 'aarch64', ia32: 'i686' };
  const systems: Record<string, string> = { linux: 'unknown-linux-gnu', darwin: 'apple-darwin' };
  const { arch, platform } = process;
  return `${architectures[arch] ?? arch}-${systems[platform] ?? `unknown-${platform}`}`;
}
