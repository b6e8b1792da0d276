import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { readResults, type Results, runBooks, SetupError } from 'bookrunner';

const fromCommand: Results = readResults('reports');
assert.deepEqual(
  fromCommand.examples.map(({ results }) => results.rustc.outcome),
  ['passed', 'passed', 'passed', 'passed'],
);
assert.equal(fromCommand.examples[3].results.rustc.harnesses?.[0].verdict, 'proved');

const fromLibrary = await runBooks({ filters: ['Mine/Sums/5'], out: 'from-library' });
assert.equal(fromLibrary.examples.length, 1);
await assert.rejects(runBooks({ filters: ['nothing'] }), SetupError);

for (const name of ['results', 'config']) {
  assert.equal(createRequire(import.meta.url)(`bookrunner/schemas/${name}.schema.json`).type, 'object');
}
