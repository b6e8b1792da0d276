import type { Results } from '../results/schema.js';

/** `results.json`, encoded one example at a time: a single string would take several times its size in memory. */
export function renderJson({ examples, ...rest }: Results): Buffer {
  return Buffer.concat([
    Buffer.from(`${JSON.stringify(rest).slice(0, -1)},"examples":[`),
    ...examples.map((example, index) => Buffer.from((index > 0 ? ',' : '') + JSON.stringify(example))),
    Buffer.from(']}\n'),
  ]);
}
