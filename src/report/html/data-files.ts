import { coveredLinesOf } from '../../results/coverage.js';
import { propsCommand } from '../../results/props-command.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { groupBy } from '../../support/collections.js';
import { ownCodeOf } from './rows.js';
import { type Data, DATA_GLOBAL, dataFileOf, type Detail, detailsNameOf, type Row } from './shared/data.js';

/** The page reads only the index at first, so it opens quickly however much the tools printed. */
export function dataFiles(results: Results, rows: Row[]): [string, string][] {
  const { tools, books, invocation, examples } = results;
  const details = groupBy(examples.entries(), ([index]) => detailsNameOf(index));
  return [
    dataFile('index', { tools, books, invocation, rows }),
    dataFile('code', examples.map(ownCodeOf)),
    ...[...details].map(([name, entries]) =>
      dataFile(
        name,
        entries.map(([, example]) => detailOf(results, example)),
      ),
    ),
  ];
}

function dataFile<Name extends keyof Data>(name: Name, content: Data[Name]): [string, string] {
  return [dataFileOf(name), `(globalThis.${DATA_GLOBAL} ??= {})['${name}'] = ${JSON.stringify(content)};\n`];
}

function detailOf(results: Results, example: ExampleResult): Detail {
  const unreached: Detail['unreached'] = {};
  const propsCommands: Detail['propsCommands'] = {};
  for (const [tool, { coverage }] of Object.entries(example.results)) {
    propsCommands[tool] = propsCommand(results, example, tool);
    if (coverage?.recordings.length && example.source !== undefined) {
      unreached[tool] = coveredLinesOf(example.source, coverage).map((line) => line.unreached);
    }
  }
  return { example, unreached, propsCommands };
}
