import { existsSync } from 'node:fs';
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

test('a slow program holds up no other of its batch, and keeps its folder to the end', async () => {
  const events: string[] = [];
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const programOf = (source: string, folder: string) => async () => {
    if (source === 'last') release();
    // The pause gives a premature removal the time to happen.
    if (source === 'slow') await released.then(() => sleep(500));
    events.push(`${source} ${existsSync(folder)}`);
    return { stages: [] };
  };
  const batching = {
    keyOf: () => 'alike',
    build: async (jobs, { folder }) =>
      new Map(jobs.map((job) => [job, programOf(job.example.source, folder)])),
  };
  const tool = { batching };
  const tasks = ['slow', 'next', 'last'].map(
    (source) => ({ tool, settings: {}, job: { example: { source } } }) as unknown as Task,
  );
  const schedule = { parallelism: 2, batch: true, cache: NO_CACHE, memoryBytes: Infinity, onFinish() {} };
  await runTasks(tasks, { ...schedule, mayOverbook: false });
  expect(events).toEqual(['next true', 'last true', 'slow true']);
});
