import { join } from 'node:path';
import { sourceFileOf } from '../../report/names.js';
import { hideInCommand, homePattern } from '../../report/wording/home.js';
import type { Results } from '../../results/schema.js';
import { displayPath } from '../../support/paths.js';
import { quoteWord } from '../../support/shell-words.js';

/** Points the results' commands at the sources in another output folder. Changes its argument. */
export function pointCommandsAt(results: Results, out: string): Results {
  const [from = 'reports', to] = [results.out, displayPath(out)];
  // Stored commands say `$HOME`, and older ones spell it out.
  const home = homePattern();
  for (const { id, results: byTool } of results.examples) {
    const sourceIn = (folder: string): string => quoteWord(join(folder, sourceFileOf(id)));
    const stored = hideInCommand(sourceIn(from), home);
    for (const stage of Object.values(byTool).flatMap(({ stages }) => stages)) {
      stage.command &&= hideInCommand(stage.command, home).replaceAll(stored, () => sourceIn(to));
    }
  }
  return { ...results, out: to };
}
