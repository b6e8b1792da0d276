import { chmodSync, linkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findCompiler } from '../../../src/tools/common/compiler.js';
import { Project } from '../../helpers/project.js';

test.each([
  ['rustc', false],
  ['clippy-driver', true],
])("of rustup's proxies, only that of rustc is bypassed: %s", async (name, isKept) => {
  const bin = new Project({ rustup: '#!/bin/sh\nexec rustc "$@"\n' });
  chmodSync(bin.path('rustup'), 0o755);
  linkSync(bin.path('rustup'), bin.path(name));
  const { path, isWrapper } = await findCompiler({ name, program: bin.path(name), flags: [], env: {} });
  expect([path === bin.path(name), isWrapper]).toEqual([isKept, isKept]);
});
