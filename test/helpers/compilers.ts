import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { testRequiring } from './requires.js';

const printed = (program: string, ...args: string[]) =>
  spawnSync(program, args, { encoding: 'utf8' }).stdout ?? '';

export const testWithOldCompiler = () =>
  testRequiring("Debian's rustc 1.63", printed('/usr/bin/rustc', '-V').startsWith('rustc 1.63.'));

export const testWithSanitizer = () =>
  testRequiring(
    "rustc's AddressSanitizer",
    readdirSync(printed('rustc', '--print', 'target-libdir').trim()).some((name) => name.includes('rt.asan')),
  );

export const testWithNightly = () =>
  testRequiring("rustup's nightly toolchain", /^nightly-[a-z]/m.test(printed('rustup', 'toolchain', 'list')));
