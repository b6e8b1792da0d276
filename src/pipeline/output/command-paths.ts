import { join } from 'node:path';
import { sourceFileOf } from '../../report/names.js';
import { hideInCommand } from '../../report/wording/home.js';
import type { Results } from '../../results/schema.js';
import { displayPath } from '../../support/paths.js';
import { quoteWord } from '../../support/shell-words.js';

/** Points the results' commands at the sources in another output folder. Changes its argument. */
export function pointCommandsAt(results: Results, out: string): Results {
  const [from = 'reports', to] = [results.out, displayPath(out)];
  for (const { id, results: byTool } of results.examples) {
    const sourceIn = (folder: string): string => quoteWord(join(folder, sourceFileOf(id)));
    const stored = hideInCommand(sourceIn(from));
    for (const stage of Object.values(byTool).flatMap(({ stages }) => stages)) {
      stage.command &&= hideInCommand(stage.command).replaceAll(stored, () => sourceIn(to));
    }
  }
  return { ...results, out: to };
}
