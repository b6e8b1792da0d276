#!/usr/bin/env node
// The manual's links lead somewhere, its Rust examples pass, and its guides work word for word with the package
// installed outside the checkout.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import MarkdownIt from 'markdown-it';

const PAGES = [
  'README.md',
  'runtime/README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const tokensOf = (page) => new MarkdownIt({ html: true }).parse(readFileSync(page, 'utf8'), {});

/** As GitHub makes them. */
function anchorsOf(page) {
  return tokensOf(page)
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map(({ content }) =>
      content
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );
}

function brokenLinksOf(page) {
  return tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .filter((link) => !/^https?:/.test(link))
    .filter((link) => {
      const [path, anchor] = decodeURI(link).split('#');
      const target = path === '' ? page : join(dirname(page), path);
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    })
    .map((link) => `${page}: ${link}`);
}

/** Runs each `sh` block, and finds the lines of a `text` block after it in what that printed. */
async function follow(guide, start, env) {
  const blocks = tokensOf(guide).filter(({ type }) => type === 'fence');
  let cwd = start;
  for (const [index, { info, content, map }] of blocks.entries()) {
    if (info !== 'sh') continue;
    const script = content.replace(
      /^(.*?) +# exits with (\d+).*$/gm,
      'code=0; $1 || code=$$?; test $$code = $2',
    );
    const { all, stdout } = await execa('bash', ['-euc', `${script}\npwd`], { cwd, env, all: true });
    cwd = stdout.split('\n').at(-1);
    const shown = blocks[index + 1]?.info === 'text' ? blocks[index + 1].content.split('\n') : [];
    const squeezed = (text) => text.replace(/\s+/g, ' ').trim();
    for (const piece of shown.flatMap((line) => line.split('…')).map(squeezed)) {
      assert.ok(squeezed(all).includes(piece), `${guide}:${map[0] + 1}: \`${piece}\` is not in:\n${all}`);
    }
  }
  console.log(`${guide}: ${blocks.filter(({ info }) => info === 'sh').length} steps work`);
}

assert.deepEqual(PAGES.flatMap(brokenLinksOf), []);
const unlisted = PAGES.slice(2).filter((page) => !readFileSync('README.md', 'utf8').includes(`](${page})`));
assert.deepEqual(unlisted, []);

const scratch = mkdtempSync(join(tmpdir(), 'manual-'));
try {
  const { stdout: tarball } = await execa('npm', ['pack', '--silent', '--pack-destination', scratch]);
  await execa('npm', [
    'install',
    '--global',
    '--prefer-offline',
    '--prefix',
    scratch,
    join(scratch, tarball),
  ]);
  const env = { PATH: `${scratch}/bin:${process.env.PATH}`, GITHUB_ACTIONS: undefined };
  const books = ['README.md', 'docs'].map((path) => join(process.cwd(), path));
  const features = ['-Z', 'function-contracts', '-Z', 'async-lib'];
  await execa('bookrunner', [...books, '--edition', '2021', '--deny-warnings', ...features], {
    cwd: scratch,
    env,
    stdout: 'inherit',
  });
  for (const [index, guide] of PAGES.filter((page) => page.startsWith('docs/guide-')).entries()) {
    mkdirSync(join(scratch, String(index)));
    await follow(guide, join(scratch, String(index)), env);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
