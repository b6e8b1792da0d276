import { expect, test } from 'vitest';
import { block, mdBook, Project } from '../helpers/project.js';

const CONTINUES = '\n<!-- bookrunner: continues -->\n';
const IN_STD = 'let _ = std::time::Duration::ZERO - std::time::Duration::MAX;';
const panicking = (earlier: string, later: string) =>
  block(earlier, 'ignore') + CONTINUES + block(later, 'should_panic');

test("an earlier block's panic earns a later block nothing, wherever it is located", async () => {
  const unearned = {
    'In a library': panicking(IN_STD, 'let _ = 1;'),
    'In a function': panicking('fn fail() { panic!() }\nfail();', 'let _ = 1;'),
    'In a macro': panicking(`macro_rules! fail { () => { ${IN_STD} } }\nfail!();`, 'let _ = 1;'),
    Silently: panicking('std::panic::resume_unwind(Box::new(()));', 'let _ = 1;'),
    'In its main': panicking(`fn main() { ${IN_STD} }`, 'fn unused() {}'),
  };
  const earned = {
    'Own call': panicking('let _ = 1;', IN_STD),
    'Own call of an earlier function': panicking('fn fail() { panic!() }\nlet _ = 1;', 'fail();'),
    'Own function': panicking('fn work() {}\nfn main() { work() }', 'fn work() { panic!() }'),
  };
  const project = new Project(mdBook({ ...unearned, ...earned }));
  await project.run();
  const ran = project.results().examples.filter(({ tags }) => tags === 'should_panic');
  expect(ran.map(({ results: { rustc } }) => rustc.cause?.kind ?? rustc.outcome)).toEqual([
    ...Object.keys(unearned).map(() => 'broken-example'),
    ...Object.keys(earned).map(() => 'passed'),
  ]);
});

test('a block is warned of when it runs the statements of a `no_run` block', async () => {
  const after = (earlier: string, ...later: string[]) => [block(earlier, 'no_run'), ...later].join(CONTINUES);
  const { problems } = await new Project(
    mdBook({
      Runs: after('erase();', block('1;')),
      'Runs its main': after('fn main() {}', block('struct A;')),
      'Through another': after('erase();', block('1;', 'no_run'), block('2;')),
      'Items only': after('fn erase() {}', block('1;')),
      'Own main': after('erase();', block('fn main() {}')),
    }),
  ).load();
  expect(problems.map(({ file, line, code }) => `${file.split('/').at(-1)}:${line} ${code}`)).toEqual([
    'runs.md:6 continues-no-run',
    'runs-its-main.md:6 continues-no-run',
    'through-another.md:11 continues-no-run',
    'through-another.md:11 continues-no-run',
  ]);
});
