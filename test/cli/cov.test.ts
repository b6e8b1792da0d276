import { rmSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { readRaw } from '../../src/coverage/formats.js';
import { measureSources } from '../../src/coverage/sources.js';
import { renderListing } from '../../src/report/coverage/listing.js';
import { SUMMARY_FORMATS } from '../../src/report/coverage/summary.js';
import { Project } from '../helpers/project.js';

const SOURCE = `fn sign(x: i8) -> &'static str {
    if x < 0 { "−" } else { "+" }
}
mod shapes {
    impl Square {
        fn area(&self) -> u8 {
            4
        }
    }
}
fn uncalled() {
    sign(0);
}
`;

/** A raw file as Kani writes it, from checks such as `sign 1:1-2:13 COVERED`. */
function raw(...checks: string[]) {
  const file = 'src/lib.rs';
  const parsed = checks.map((check, index) => {
    const [name, span, status] = check.split(' ');
    const [start, end] = span.split('-').map((position) => position.split(':').map(Number));
    return { function: name, term: { Counter: index }, region: { file, start, end }, status };
  });
  return JSON.stringify({ data: { [file]: parsed } });
}

const FILES = {
  'src/lib.rs': SOURCE,
  'one/a_kaniraw.json': raw('sign 1:1-2:13 COVERED', 'sign 2:16-2:21 COVERED', 'sign 2:31-2:34 UNCOVERED'),
  'two/b_kaniraw.json': raw(
    'sign 1:1-2:13 COVERED',
    'sign 2:31-2:34 UNCOVERED',
    'shapes::Square::area 6:9-8:10 COVERED',
  ),
};

describe("Kani's files", () => {
  const project = new Project(FILES);
  const path = project.path('src/lib.rs');
  const view = ['map.json', '--profile', 'default_kanicov.json'];
  const measured = () => measureSources(project.path('map.json'), project.path('default_kanicov.json'));
  beforeAll(async () => {
    project.write({ 'map.json': JSON.stringify([path]) });
    expect((await project.run('cov', 'merge', 'one/a_kaniraw.json', 'two')).exitCode).toBe(0);
  });

  test("merge writes kani-cov's profile", () => {
    const { data, ...rest } = JSON.parse(project.read('default_kanicov.json'));
    expect(rest).toEqual({});
    expect(data['src/lib.rs'][1]).toMatchObject([
      'sign',
      [
        {
          function: 'sign',
          region: { file: 'src/lib.rs', start: [1, 1], end: [2, 13] },
          times_covered: 2,
          total_times: 2,
        },
        { times_covered: 1, total_times: 1 },
        { times_covered: 0, total_times: 2 },
      ],
    ]);
  });

  test('summary counts methods in modules, and functions that Kani left out', async () => {
    const { stdout } = await project.run('cov', 'summary', ...view);
    expect(stdout.split('\n')).toEqual([
      `| ${'Filename'.padEnd(path.length)} | Function (%) | Line (%)    | Region (%)  |`,
      `| ${'-'.repeat(path.length)} | ------------ | ----------- | ----------- |`,
      `| ${path} | 2/3 (66.67)  | 4/7 (57.14) | 3/4 (75.00) |`,
    ]);
  });

  test('JSON, CSV and LCOV agree with it', () => {
    const { files } = measured();
    const lines = { covered: 4, total: 7, percent: 57.14 };
    expect(JSON.parse(SUMMARY_FORMATS.json(files))).toMatchObject({
      files: [{ file: path, lines }],
      totals: { lines },
    });
    expect(SUMMARY_FORMATS.csv(files).split('\n')[1]).toBe(`"${path}",2,3,66.67,4,7,57.14,3,4,75.00`);
    expect(SUMMARY_FORMATS.lcov(files).replaceAll('\n', ' ')).toBe(
      `SF:${path} FN:1,sign FN:6,shapes::Square::area FN:11,uncalled ` +
        'FNDA:2,sign FNDA:1,shapes::Square::area FNDA:0,uncalled FNF:3 FNH:2 ' +
        'DA:1,2 DA:2,2 DA:6,1 DA:7,1 DA:11,0 DA:12,0 DA:13,0 LF:7 LH:4 end_of_record ',
    );
  });

  test('a name stays text in every format', () => {
    const files = [{ ...measured().files[0], path: '=1|"a",\n\x1b<b>' }];
    expect(SUMMARY_FORMATS.csv(files)).toContain(`\n"'=1|""a"", \\u{1b}<b>",2,`);
    expect(SUMMARY_FORMATS.markdown(files)).toContain('\n| =1\\|"a", \\\\u{1b}\\<b> |');
    expect(SUMMARY_FORMATS.lcov(files)).toContain('SF:=1|"a", \\u{1b}<b>\n');
    expect(renderListing(files[0], 'terminal')).not.toContain('\x1b<');
  });

  test('report marks with escapes in a pipe, and in colour where that is wanted', async () => {
    const { stdout } = await project.run('cov', 'report', ...view);
    expect(stdout.split('\n').toSpliced(5, 6)).toEqual([
      path,
      "   1|    2| fn sign(x: i8) -> &'static str {",
      '   2|    2|     if x < 0 { "−" } else { ```"+"\'\'\' }',
      '   3|     | }',
      '   4|     | mod shapes {',
      "  11|    0| ```fn uncalled() {'''",
      "  12|    0| ```    sign(0);'''",
      "  13|    0| ```}'''",
    ]);
    const coloured = Object.assign(new Project(), {
      folder: project.folder,
      env: { FORCE_COLOR: '1', NO_COLOR: '' },
    });
    expect((await coloured.run('cov', 'report', ...view)).stdout).toContain('{ \x1b[41m"+"\x1b[0m }');
  });

  test('a source that is gone or has changed is named', () => {
    for (const changed of [`\n\n\n${SOURCE}`, SOURCE.slice(0, 40)]) {
      project.write({ 'src/lib.rs': changed });
      expect(measured).toThrow(/src\/lib.rs` has changed since/);
    }
    rmSync(path);
    expect(measured).toThrow(/src\/lib.rs`, a source in `.*map.json`, does not exist/);
    project.write(FILES);
  });

  test('a map and a profile that do not fit together are reported', () => {
    project.write({
      'other-src/lib.rs': 'fn f() {}',
      'map.json': JSON.stringify([project.path('other-src/lib.rs')]),
    });
    expect(measured).toThrow(/has results for none of the sources/);
    project.write({ 'map.json': JSON.stringify([path, project.path('other-src/lib.rs')]) });
    expect(measured().warnings).toEqual([expect.stringMatching(/no results for `.*other-src\/lib.rs`/)]);
  });

  test('merge refuses to write over a raw file', async () => {
    const { exitCode, stderr } = await project.run('cov', 'merge', '--output', 'one/a_kaniraw.json', 'two');
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('cannot go to `one/a_kaniraw.json`')]);
    expect(project.read('one/a_kaniraw.json')).toBe(FILES['one/a_kaniraw.json']);
  });
});

test.each([
  ['{"data":', /bad.json` is not valid JSON/],
  ['null', /bad.json` is not a raw coverage file/],
  ['["/a.rs"]', /bad.json` is not a raw coverage file .*: it is a coverage map/],
  [raw('f 2:1-1:1 COVERED'), /at `data.src\/lib.rs.0.region`: the region ends before it starts/],
  [raw('f 0:1-1:1 COVERED'), /at `data.src\/lib.rs.0.region.start.0`/],
  [raw('f 1:1-1:2 MAYBE'), /at `data.src\/lib.rs.0.status`/],
])('the malformed raw file %s is named', (text, message) => {
  expect(() => readRaw(new Project({ 'bad.json': text }).path('bad.json'))).toThrow(message);
});

// Never edit this text to suit a change: users have such files.
test('files of the first release still open, in a folder that was moved', () => {
  const project = new Project({
    'books/B/1.rs': 'fn main() {}\nfn left_out() {}\n',
    'coverage/rustc_kanimap.json': '["/elsewhere/reports/books/B/1.rs"]',
    'coverage/rustc_kanicov.json':
      '{"data":{"books/B/1.rs":[["main",[{"function":"main","region":{"file":"books/B/1.rs","start":[1,1],"end":[1,10]},"times_covered":1,"total_times":1}]]]},' +
      '"sources":{"books/B/1.rs":{"sha256":"117bc3f209477189c70750ef6bfe62d28a1e82dc731ae5fc0a224cafc93df9a2"}}}',
  });
  const measured = () =>
    measureSources(project.path('coverage/rustc_kanimap.json'), project.path('coverage/rustc_kanicov.json'));
  expect(measured().files[0].totals.functions).toEqual({ covered: 1, total: 1 });
  project.write({ 'books/B/1.rs': 'fn main() {}\nfn left_in_() {}\n' });
  expect(measured).toThrow(/1.rs` has changed/);
});

describe("Kani's results for a workspace", () => {
  const fn = (name: string) => `pub fn ${name}() {\n    work();\n}\n`;
  /** The reached functions of each file, given the one function that each key has results for. */
  function reached(files: Record<string, string>, roots: string[], results: Record<string, string>) {
    const data = Object.entries(results).map(([file, name]) => {
      const region = { file, start: [1, 1], end: [3, 2] };
      return [file, [[name, [{ function: name, region, times_covered: 1, total_times: 1 }]]]];
    });
    const project = new Project({ ...files, 'cov.json': JSON.stringify({ data: Object.fromEntries(data) }) });
    project.write({ 'map.json': JSON.stringify(roots.map((root) => project.path(root))) });
    const measured = measureSources(project.path('map.json'), project.path('cov.json')).files;
    return measured.map(
      ({ path, totals }) => `${path.slice(project.folder.length + 1)} ${totals.functions.covered}`,
    );
  }
  const roots = ['src/lib.rs', 'util/src/lib.rs'];

  test.each(['other', 'same'])(
    'a member with a file of the same name, and the %s function, gets none',
    (name) => {
      const files = { 'src/lib.rs': fn('same'), 'util/src/lib.rs': fn(name) };
      expect(reached(files, roots, { 'src/lib.rs': 'same' })).toEqual(['src/lib.rs 1', 'util/src/lib.rs 0']);
    },
  );

  test('modules are taken from the results, and one that is gone has no stand-in', () => {
    const files = {
      'src/lib.rs': fn('a'),
      'src/m.rs': fn('m'),
      'util/src/lib.rs': fn('b'),
      'util/src/gone.rs': fn('g'),
    };
    const results = {
      'src/lib.rs': 'a',
      'src/m.rs': 'm::m',
      'src/x/../m.rs': 'm::m',
      'src/gone.rs': 'gone::g',
    };
    expect(reached(files, roots, results)).toEqual(['src/lib.rs 1', 'util/src/lib.rs 0', 'src/m.rs 1']);
    expect(reached(files, roots, { 'src/m.rs': 'm::m' })).toContain('src/m.rs 1');
  });

  test('results that fit two files equally are an error', () => {
    const files = { 'a/src/lib.rs': fn('f'), 'b/src/lib.rs': fn('f') };
    expect(() => reached(files, Object.keys(files), { 'src/lib.rs': 'f' })).toThrow(
      /`src.lib.rs` are ambiguous: .*a.src.lib.rs` or .*b.src.lib.rs`/,
    );
  });
});
