export interface OfficialBook {
  /** Its name on the command line, and its folder in rustup's documentation. */
  name: string;
  title: string;
}

export const OFFICIAL_BOOKS: readonly OfficialBook[] = [
  { name: 'reference', title: 'The Rust Reference' },
  { name: 'nomicon', title: 'The Rustonomicon' },
  { name: 'unstable-book', title: 'The Rust Unstable Book' },
  { name: 'rust-by-example', title: 'Rust By Example' },
];
