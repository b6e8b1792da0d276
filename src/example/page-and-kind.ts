// An example's page and kind tell it from others with the same code, in Markdown and rendered books alike. Anchors
// store these values, so they must never change.
import type { Tags } from './tags.js';

/** A chapter's file without its extension. */
export function pageOf(file: string): string {
  return file
    .normalize('NFC')
    .replace(/^(\.\/)+|\.\w+$/g, '')
    .replace(/(^|\/)README$/i, '$1index');
}

/**
 * The tags that change how an example runs. The book's own edition is left out, because mdBook adds it when
 * rendering.
 */
export function kindOf(tags: Tags, bookEdition?: string): string {
  const words = [
    tags.ignore && 'ignore',
    ...tags.ignoredTargets.map((target) => `ignore-${target}`),
    tags.compileFail && 'compile_fail',
    ...tags.errorCodes,
    tags.noRun && 'no_run',
    tags.shouldPanic && 'should_panic',
    tags.testHarness && 'test_harness',
    tags.edition !== undefined && tags.edition !== bookEdition && `edition${tags.edition}`,
  ];
  return words.filter(Boolean).join(',');
}
