import type { Results } from '../results/schema.js';

/** `results.json`. It is encoded an example at a time: as one string, a large run would take several times its size. */
export function renderJson({ examples, ...rest }: Results): Buffer {
  return Buffer.concat([
    Buffer.from(`${JSON.stringify(rest).slice(0, -1)},"examples":[`),
    ...examples.map((example, index) => Buffer.from((index > 0 ? ',' : '') + JSON.stringify(example))),
    Buffer.from(']}\n'),
  ]);
}
