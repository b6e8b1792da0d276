#!/usr/bin/env node
// The rendered and the Markdown form of a book give the same examples, to within 1%.
import { loadProject } from '../../dist/pipeline/load.js';

async function examplesOf(book) {
  const { examples, books } = await loadProject({ books: [book], cache: false });
  const keys = examples.map(({ id, fingerprint, edition, tags }) => {
    const chapter = id.slice(0, id.lastIndexOf('/'));
    return JSON.stringify([chapter, fingerprint, tags.ignore || edition, { ...tags, edition: undefined }]);
  });
  return { source: books[0].source, keys };
}

function countMissing(keys, among) {
  const left = [...among];
  return keys.filter((key) => !left.includes(key) || left.splice(left.indexOf(key), 1).length === 0).length;
}

for (const name of ['reference', 'nomicon', 'rust-by-example']) {
  const markdown = await examplesOf(`../shared/books/${name}`);
  const rendered = await examplesOf(name);
  const differing = Math.max(
    countMissing(markdown.keys, rendered.keys),
    countMissing(rendered.keys, markdown.keys),
  );
  console.log(
    `${name}: ${markdown.keys.length} ${markdown.source}, ${rendered.keys.length} ${rendered.source}, ${differing} differ`,
  );
  if (rendered.source !== 'rendered' || differing > markdown.keys.length / 100) process.exitCode = 1;
}
