import { expect, test } from 'vitest';
import { propsCommand } from '../../src/results/judge/props-command.js';
import { splitWords } from '../../src/support/shell-words.js';
import { Project } from '../helpers/project.js';
import { bookOf, filesUnder, withoutAnchor } from '../props/helpers.js';

const propsOf = (project: Project, folder = 'configs') =>
  Object.fromEntries(
    Object.entries(filesUnder(project, `${folder}/books/Book`)).map(([name, text]) => [
      name,
      withoutAnchor(text).replace(/^.*-gap: .*\n/m, ''),
    ]),
  );

test('after bless, every kind of failure is a known one and the run passes', async () => {
  const project = new Project({
    ...bookOf({
      Fine: ['let x = 1;'],
      Check: ['nothing();'],
      Compiles: ['let x = 2; @compile_fail'],
      Code: ['nothing(); @compile_fail,E0308'],
      Calm: ['let x = 3; @should_panic'],
      Exits: ['std::process::exit(3); @should_panic'],
      Slow: ['loop { std::thread::park() }'],
      Mended: ['let x = 4;'],
    }),
    'configs/books/Book/Slow/1.props': '// timeout: 1\n',
    'configs/books/Book/Mended/1.props': '// rustc-verify-fail\n// reason: once\n',
  });
  expect((await project.run()).exitCode).toBe(1);

  await project.run('props', 'bless', '--filter', 'Check');
  expect(Object.keys(propsOf(project))).toEqual(['Check/1.props', 'Mended/1.props', 'Slow/1.props']);
  await project.run('props', 'bless', '--chapter', 'Code');
  expect(Object.keys(propsOf(project))).toEqual([
    'Check/1.props',
    'Code/1.props',
    'Mended/1.props',
    'Slow/1.props',
  ]);
  const bless = await project.run('props', 'bless');
  expect(bless.exitCode, bless.all).toBe(0);
  expect(propsOf(project)).toEqual({
    'Calm/1.props': '// rustc-expect: no-panic\n// reason: tagged should_panic, but it did not panic\n',
    'Check/1.props': expect.stringMatching(/^\/\/ rustc-check-fail\n\/\/ reason: .*E0425.*\n$/),
    'Code/1.props': expect.stringContaining(
      '// rustc-expect: wrong-error\n// reason: rejected without E0308',
    ),
    'Compiles/1.props': '// rustc-expect: compiles\n// reason: tagged compile_fail, but it compiled\n',
    'Exits/1.props': expect.stringContaining('// rustc-expect: no-panic\n'),
    'Slow/1.props': expect.stringContaining('// timeout: 1\n// rustc-expect: timeout\n// rustc-reason: '),
  });

  expect(project.read('configs/books/Book/Slow/1.props')).toContain('// rustc-gap: timeout\n');

  const run = await project.run();
  expect(run.exitCode, run.all).toBe(0);
  expect(run.stdout).toContain('2 passed, 6 known failures, 0 failed');
  const known = project
    .results()
    .examples.filter(({ results }) => results.rustc?.known && results.rustc.reason);
  expect(known.map(({ chapters }) => chapters[0])).toEqual([
    'Check',
    'Compiles',
    'Code',
    'Calm',
    'Exits',
    'Slow',
  ]);
});

test("the report's command works as pasted, and bless finds the run's book and props by itself", async () => {
  const book = Object.entries(bookOf({ A: ['nothing();', "let c: u8 = 'c';", 'edited();'] }));
  const project = new Project({
    ...Object.fromEntries(book.map(([name, text]) => [`my book/${name}`, text])),
    'mine/books/Book/A/1.props': '// verify-fail\n',
  });
  await project.run('my book', '--configs', 'mine');
  const results = project.results();
  const [program, ...args] = splitWords(propsCommand(results, results.examples[0]!, 'rustc')!)!;
  expect(program).toBe('bookrunner');
  const pasted = await project.run(...args);
  expect(pasted.exitCode, pasted.all).toBe(0);

  project.write({ 'my book/src/a.md': `\n${project.read('my book/src/a.md').replace('edited', 'changed')}` });
  const bless = await project.run('props', 'bless');
  expect(bless.exitCode).toBe(1);
  expect(bless.stderr).toContain('not blessed: Book/A/9');
  expect(propsOf(project, 'mine')).toEqual({
    'A/2.props': expect.stringContaining('// verify-fail\n// rustc-expect: check-fail\n// rustc-reason: '),
    'A/6.props': expect.stringContaining('// rustc-check-fail\n'),
  });
});

test('bless without a run says so', async () => {
  const run = await new Project(bookOf({ A: ['x'] })).run('props', 'bless');
  expect(run).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('run the books first') });
});
