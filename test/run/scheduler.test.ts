import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { NO_CACHE } from '../../src/cache/cache.js';
import type { Task } from '../../src/run/jobs.js';
import { runTasks } from '../../src/run/scheduler.js';

const BATCHING = { keyOf: () => undefined };
const HARNESS = '#[kani::proof] fn check() {}';

test.each([
  ['plain examples under rustc', 3, { mayOverbook: true, batching: BATCHING, source: '' }],
  ['a number that the user chose', 2, { mayOverbook: false, batching: BATCHING, source: '' }],
  ['harnesses', 2, { mayOverbook: true, batching: BATCHING, source: HARNESS }],
  ['another tool', 2, { mayOverbook: true, batching: undefined, source: '' }],
])('on two cores, with %s, %i jobs run at once', async (_, expected, { mayOverbook, batching, source }) => {
  let [running, most] = [0, 0];
  const tool = {
    batching,
    cacheKey: async () => '',
    async run() {
      most = Math.max(most, ++running);
      await sleep(1);
      running--;
      return { stages: [] };
    },
  };
  const tasks = Array.from(
    { length: 6 },
    () => ({ tool, settings: {}, job: { example: { source } } }) as unknown as Task,
  );
  const schedule = { parallelism: 2, batch: true, cache: NO_CACHE, memoryBytes: Infinity, onFinish() {} };
  await runTasks(tasks, { ...schedule, mayOverbook });
  expect(most).toBe(expected);
});
