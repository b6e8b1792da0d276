import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { Project } from '../helpers/project.js';

test.each([
  ['[books.a]\npaht = "x"', 'unknown key `books.a.paht`; did you mean `path`?'],
  ['[books.a]\nedition = 2021', '`books.a.edition`'],
  ['memory-limit-mib = -1', '`memory-limit-mib`'],
  ['\n[env\n', 'bookrunner.toml:2: '],
])('%j is refused, naming the place', (toml, message) => {
  const project = new Project({ 'bookrunner.toml': toml });
  expect(() => loadConfig(project.path('bookrunner.toml'))).toThrow(message);
});
