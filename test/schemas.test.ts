import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { configSchema } from '../src/config/schema.js';
import { resultsSchema } from '../src/results/schema.js';
import { block, mdBook, Project, ROOT } from './helpers/project.js';

const published = (name: string) => JSON.parse(readFileSync(`${ROOT}schemas/${name}.schema.json`, 'utf8'));

function faultsOf(name: string, value: unknown) {
  const validate = new Ajv2020().compile(published(name));
  return validate(value) ? [] : validate.errors;
}

test.each(Object.entries({ config: configSchema, results: resultsSchema }))(
  'the published %s schema is current: `npm run schemas` writes it',
  (name, schema) => {
    expect(published(name)).toEqual(schema.toJSONSchema({ io: 'input' }));
  },
);

test('the results of a real run fit their schema, and reading them loses nothing', async () => {
  const project = new Project(
    mdBook({ A: block('panic!()') + block('1', 'ignore') + block('{{#include gone}}') }),
  );
  await project.run();
  const results = project.results();
  expect(faultsOf('results', results)).toEqual([]);
  expect(resultsSchema.parse(results)).toEqual(results);
  expect(faultsOf('results', { ...results, formatVersion: 0 })).not.toEqual([]);
});

test("the project's config fits its schema", () => {
  expect(faultsOf('config', parse(readFileSync(`${ROOT}bookrunner.toml`, 'utf8')))).toEqual([]);
  expect(faultsOf('config', { book: {} })).not.toEqual([]);
});
