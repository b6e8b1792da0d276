// Each `.txt` here is the `surfaceOf` a released commit, one name a line. Add one for a release; never edit one.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../helpers/project.js';
import { surfaceOf } from './surface.js';

const FOLDER = `${ROOT}test/released`;
const surface = surfaceOf(ROOT);

test.each(readdirSync(FOLDER).filter((name) => name.endsWith('.txt')))(
  'every command, flag, config key, export and result field of %s is still there',
  async (file) => {
    const released = readFileSync(`${FOLDER}/${file}`, 'utf8').trim().split('\n');
    const current = new Set(await surface);
    expect(released).toContain('bookrunner props bless');
    expect(released.filter((name) => !current.has(name))).toEqual([]);
  },
);
