import { foldName } from '../support/paths.js';

export interface OfficialBook {
  /** The book's name on the command line, and its folder in `RUST_DOCS`. */
  name: string;
  title: string;
  /** The book's own repository, a submodule of Rust's. Unset if the book is kept in Rust's repository. */
  git?: string;
  /** The book's folder in rustup's documentation, if that differs from its name. */
  folder?: string;
}

export const RUST_REPOSITORY = 'https://github.com/rust-lang/rust.git';
export const RUST_DOCS = 'src/doc';
const PUBLISHED_DOCS = 'https://doc.rust-lang.org/';

/** The books that run when none is named, and that `fetch` knows. */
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

export const STANDARD_LIBRARY: OfficialBook = { name: 'std', title: 'The Rust Standard Library' };

/** Every book that rustup installs and that can be given by name. */
export const INSTALLED_BOOKS: readonly OfficialBook[] = [
  ...OFFICIAL_BOOKS,
  STANDARD_LIBRARY,
  { name: 'book', title: 'The Rust Programming Language' },
  { name: 'edition-guide', title: 'The Rust Edition Guide' },
  { name: 'error-codes', title: 'Error codes index', folder: 'error_codes' },
];

/** The folder of a named book in rustup's documentation. */
export function installedFolderOf(name: string): string {
  return INSTALLED_BOOKS.find((book) => book.name === name)?.folder ?? name;
}

/** Where the Rust project publishes the book of this title. Undefined for anyone else's book. */
export function officialUrlOf(title: string): string | undefined {
  const book = INSTALLED_BOOKS.find((book) => foldName(book.title) === foldName(title));
  // The standard library's pages lie in three folders (`std`, `core`, `alloc`), so its URL is their parent.
  return (
    book && (book === STANDARD_LIBRARY ? PUBLISHED_DOCS : `${PUBLISHED_DOCS}${book.folder ?? book.name}/`)
  );
}
