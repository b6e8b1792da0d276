// npm run schemas: writes the published JSON Schemas from the zod schemas that read the files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { configSchema } from '../dist/config/schema.js';
import { resultsSchema } from '../dist/results/schema.js';

const folder = new URL('../schemas/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, schema] of Object.entries({ config: configSchema, results: resultsSchema })) {
  const json = JSON.stringify(schema.toJSONSchema({ io: 'input' }), null, 2);
  writeFileSync(new URL(`${name}.schema.json`, folder), `${json}\n`);
}
