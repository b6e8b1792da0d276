export interface OfficialBook {
  /** Its name on the command line, and its folder in rustup's documentation and in `RUST_DOCS`. */
  name: string;
  title: string;
  /** Its own repository, which Rust's pins as a submodule. Without one, it is kept in Rust's. */
  git?: string;
}

export const RUST_REPOSITORY = 'https://github.com/rust-lang/rust.git';
export const RUST_DOCS = 'src/doc';

export const OFFICIAL_BOOKS: readonly OfficialBook[] = [
  { name: 'reference', title: 'The Rust Reference', git: 'https://github.com/rust-lang/reference.git' },
  { name: 'nomicon', title: 'The Rustonomicon', git: 'https://github.com/rust-lang/nomicon.git' },
  { name: 'unstable-book', title: 'The Rust Unstable Book' },
  {
    name: 'rust-by-example',
    title: 'Rust By Example',
    git: 'https://github.com/rust-lang/rust-by-example.git',
  },
];
