import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import type { Command } from '../../../src/process/command.js';
import { runProcess } from '../../../src/process/process.js';

const MARK = '\nChecking harness ';
const run = (script: string, limits: Partial<Command>, memoryBytes = 2 ** 40) =>
  runProcess(
    {
      program: 'sh',
      args: ['-c', script],
      env: { PATH: process.env.PATH ?? '' },
      cwd: tmpdir(),
      timeoutSeconds: 60,
      isExample: true,
      ...limits,
    },
    { memoryBytes },
  );

test("after its mark, even one that arrives in pieces, a process has the next stage's timeout", async () => {
  const script = "printf 'banner\\nChecking'; sleep 0.1; echo ' harness h...'; sleep 60";
  const exit = await run(script, { mark: { text: MARK, timeoutSeconds: 0.1 }, timeoutSeconds: 600 });
  expect(exit).toMatchObject({ stoppedFor: 'timeout', secondsToMark: expect.any(Number) });
});

test("the memory limit starts at the mark, and a command's own replaces that of the run", async () => {
  const mark = { text: MARK, timeoutSeconds: 60 };
  const marked = "echo; echo 'Checking harness h...'";
  const ends = await Promise.all([
    run('sleep 0.4', { mark, memoryBytes: 1 }),
    run(`${marked}; sleep 60`, { mark, memoryBytes: 1 }),
    run(`${marked}; sleep 0.4`, { mark, memoryBytes: 2 ** 40 }, 1),
  ]);
  expect(ends.map(({ stoppedFor }) => stoppedFor)).toEqual([undefined, 'memory', undefined]);
});
