import { coveredLinesOf } from '../../results/rankings/coverage.js';
import { propsCommand } from '../../results/judge/props-command.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import type { OutputFile } from '../names.js';
import { ownCodeOf } from './rows.js';
import {
  type Data,
  DATA_GLOBAL,
  dataFileOf,
  type Detail,
  DETAILS_PER_FILE,
  detailsNameOf,
  type Row,
} from './shared/data.js';
import { expandingHome } from './shared/home.js';

/** The page reads only the index at first, so it opens quickly however much the tools printed. */
export function* dataFiles(results: Results, rows: Row[]): Generator<OutputFile> {
  const { tools, books, invocation, examples, history } = results;
  yield dataFile('index', { tools, books, invocation, runs: history?.map(({ label }) => label), rows });
  yield dataFile('code', examples.map(ownCodeOf));
  for (let first = 0; first < examples.length; first += DETAILS_PER_FILE) {
    const details = examples
      .slice(first, first + DETAILS_PER_FILE)
      .map((example) => detailOf(results, example));
    yield dataFile(detailsNameOf(first), details);
  }
}

function dataFile<Name extends keyof Data>(name: Name, content: Data[Name]): OutputFile {
  return [dataFileOf(name), `(globalThis.${DATA_GLOBAL} ??= {})['${name}'] = ${JSON.stringify(content)};\n`];
}

function detailOf(results: Results, example: ExampleResult): Detail {
  const unreached: Detail['unreached'] = {};
  const propsCommands: Detail['propsCommands'] = {};
  for (const [tool, { coverage }] of Object.entries(example.results)) {
    const command = propsCommand(results, example, tool);
    propsCommands[tool] = command && expandingHome(command);
    if (coverage?.recordings.length && example.source !== undefined) {
      unreached[tool] = coveredLinesOf(example.source, coverage).map((line) => line.unreached);
    }
  }
  return { example, unreached, propsCommands };
}
