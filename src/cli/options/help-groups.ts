import type { Command, Option } from 'commander';

/** The flags of `run` by purpose, in the order of its help. */
const GROUPS: Record<string, string> = {
  'Choosing examples:': 'filter skip chapter include-ignored shard',
  'Reading books:': 'config configs edition preprocess loose-tags deny-warnings',
  'Crates:': 'manifest-path features all-features no-default-features library-path',
  'As in Cargo:':
    'workspace all package exclude release profile target target-dir locked offline frozen ignore-rust-version cargo-config',
  'Running:': 'tool watch jobs timeout sandbox no-cache no-batch',
  'Reports:': 'out show-output baseline history label coverage reduce update-output',
  'Proof harnesses:': 'unstable fail-uncoverable replay',
};

/** Sorts the flags of the help into `GROUPS`. Any other flag stays under "Options:", at the end. */
export function groupFlags(command: Command): void {
  const order = Object.entries(GROUPS).flatMap(([heading, names]) =>
    names.split(' ').map((name) => ({ heading, name })),
  );
  const ranks = new Map<Option, number>();
  for (const option of command.options) {
    const rank = order.findIndex(({ name }) => name === option.name());
    option.helpGroup(order[rank]?.heading ?? 'Options:');
    ranks.set(option, rank < 0 ? order.length : rank);
  }
  (command.options as Option[]).sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
}
