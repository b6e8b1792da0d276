import { beforeAll, expect, test } from 'vitest';
import type { ToolResult } from '../../src/results/schema.js';
import { hasEnded, recordedPid, recordPid } from '../helpers/processes.js';
import { block, mdBook, Project } from '../helpers/project.js';

const project = new Project();
const spawnSleep = (name: string) =>
  `let child = std::process::Command::new("sleep").arg("600").spawn().unwrap(); ${recordPid(project.path(name), 'child.id()')}`;
const results: Record<string, ToolResult> = {};

beforeAll(async () => {
  project.write({
    ...mdBook({
      Loop: block(`${spawnSleep('looping')}\nloop { std::thread::park() }`, 'should_panic'),
      Flood: block('println!("first");\nloop { println!("{}", "x".repeat(100_000)) }'),
      Long: block('println!("head{}tail", "x".repeat(5_000_000));'),
      Hog: block('let mut all = Vec::new();\nloop { all.push(vec![1u8; 1 << 20]) }'),
      Stack: block('#![allow(unconditional_recursion)]\nfn f() -> u8 { f() + 1 }\nf();', 'should_panic'),
      Child: block(spawnSleep('left')),
      Stdin: block('assert_eq!(std::io::stdin().read_line(&mut String::new()).unwrap(), 0);'),
      Binary: block(
        'use std::io::Write;\nstd::io::stdout().write_all(&[0xff, 0, 0x1b, b\'c\']).unwrap();\npanic!("\\x1b[2J");',
      ),
      Environment: block(
        'println!("{:?}", [option_env!("SECRET_TOKEN").map(String::from), std::env::var("SECRET_TOKEN").ok(), std::env::var("SET").ok(), std::env::var("PASSED").ok()]);',
      ),
    }),
    'bookrunner.toml': 'memory-limit-mib = 200\npass-env = ["PASSED"]\n[env]\nSET = "set"',
    'configs/books/Book/Loop/1.props': '// timeout: 4',
  });
  Object.assign(project.env, { SECRET_TOKEN: 'hunter2', PASSED: 'passed' });
  const run = await project.run();
  expect(run.exitCode, run.all).toBe(1);
  expect(run.all).not.toContain('\x1b');
  for (const example of project.results().examples) results[example.chapters[0]] = example.results.rustc;
});

const outputOf = (title: string) => results[title].stages.at(-1)?.output ?? '';

test.each([
  ['Loop', 'failed', 'timeout'],
  ['Flood', 'failed', 'output-limit'],
  ['Long', 'passed', undefined],
  ['Hog', 'failed', 'out-of-memory'],
  ['Stack', 'failed', 'stack-overflow'],
  ['Child', 'passed', undefined],
  ['Stdin', 'passed', undefined],
  ['Binary', 'failed', 'panic'],
])('%s ends as its own result', (title, outcome, cause) => {
  expect([results[title].outcome, results[title].cause?.kind]).toEqual([outcome, cause]);
});

test('output is capped to its head and tail', () => {
  expect(outputOf('Long')).toMatch(/^headx+\n\[… \d+ bytes left out …\]\nx+tail\n$/);
  expect(outputOf('Flood').length).toBeLessThan(40_000);
  expect(outputOf('Binary')).toContain('\uFFFD');
});

test.each(['left', 'looping'])('the child of the %s example is ended too', async (name) => {
  expect(await hasEnded(await recordedPid(project.path(name)))).toBe(true);
});

test("examples get the config's variables and none of the user's tokens", () => {
  expect(outputOf('Environment')).toBe('[None, None, Some("set"), Some("passed")]\n');
});
