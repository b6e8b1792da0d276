import type { Example } from './example.js';
import { pageOf } from './page-and-kind.js';

/** The example's heading in the published book, whose pages are named as mdBook names them. */
export function publishedUrlOf({ book, file, heading, page: ownPage }: Example): string | undefined {
  // Doc comments come from Rust files, whose names do not map to published pages.
  if (book.url === undefined || file.endsWith('.rs')) return undefined;
  const root = book.url.replace(/\/+(index\.html)?$/, '');
  if (ownPage !== undefined) return `${root}/${ownPage}`;
  const page = pageOf(file).split('/').map(encodeURIComponent).join('/');
  const fragment = heading?.anchor ? `#${encodeURIComponent(heading.anchor)}` : '';
  return `${root}/${page}.html${fragment}`;
}
