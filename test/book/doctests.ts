import { execa } from 'execa';
import { Project } from '../helpers/project.js';

export interface Doctest {
  line: number;
  code: string;
  /** What rustdoc would compile. Undefined if it cannot parse the code. */
  crate?: string;
}

interface Listed {
  name: string;
  line: number;
  original_code: string;
  doctest_code: {
    crate_level: string;
    code: string;
    wrapper: { before: string; after: string } | null;
  } | null;
}

/** What the installed rustdoc finds in each text. They are the docs of one crate, so that it starts only once. */
export async function doctestsIn(texts: string[]): Promise<Doctest[][]> {
  // rustdoc would take away the indentation that all lines share.
  const lead = 'Lead\n\n';
  const project = new Project({
    ...Object.fromEntries(texts.map((text, index) => [`${index}.md`, lead + text])),
    'listed.rs': texts.map((_, index) => `#[doc = include_str!("${index}.md")] mod m${index} {}`).join(' '),
  });
  const { stdout } = await execa(
    'rustdoc',
    ['listed.rs', '--edition=2021', '-Zunstable-options', '--output-format=doctest'],
    { cwd: project.folder, env: { RUSTC_BOOTSTRAP: '1' } },
  );
  const found = texts.map((): Doctest[] => []);
  for (const { name, line, original_code: code, doctest_code: parts } of JSON.parse(stdout)
    .doctests as Listed[]) {
    const crate =
      parts && [parts.crate_level, parts.wrapper?.before, parts.code, parts.wrapper?.after].join('\n');
    found[Number(/ - m(\d+)/.exec(name)?.[1])].push({ line: line - 2, code, crate: crate ?? undefined });
  }
  return found;
}
