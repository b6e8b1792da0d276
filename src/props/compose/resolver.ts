// Finds what `continues`, `prelude` and `output` refer to.
import { dirname, resolve } from 'node:path';
import type { CodeBlock, CodeLine } from '../../book/book.js';
import { type Example, placeOf } from '../../example/example.js';
import { errorAt, type Place, type Problem, warningAt } from '../../model/problem.js';
import type { ProblemCode } from '../../model/problem-codes.js';
import { once } from '../../support/collections.js';
import { displayPath } from '../../support/paths.js';
import { linesOf, readTextFile } from '../../support/text-file.js';
import type { Directive } from '../directive.js';
import { joinBlocks, type SourceLine } from './join.js';

/** The code that an example is assembled from, in order. */
export interface Makeup {
  preludes: CodeLine[][];
  /** The blocks that the example continues, then its own. Each has its `.diff` applied. */
  blocks: CodeLine[][];
}

type Prelude = { code: CodeLine[]; error?: undefined } | { error: string };

/**
 * Resolves the directives of a run's examples. A failure is reported as a problem, and becomes the example's
 * `defect`.
 */
export class Resolver {
  private readonly preludes = new Map<string, Prelude>();
  /** The examples that are tagged `no_run`, by their code. */
  private readonly unrun = new Map<CodeLine[] | undefined, Example>();

  constructor(private readonly problems: Problem[]) {}

  makeupOf(
    code: CodeLine[],
    directives: readonly Directive[],
    previous: (Example & { makeup: Makeup }) | undefined,
  ): { makeup: Makeup; defect?: string } {
    const makeup: Makeup = { preludes: [], blocks: [code] };
    let defect: string | undefined;
    const continues = directives.findLast(({ kind }) => kind === 'continues');
    if (continues && previous) {
      makeup.preludes.push(...previous.makeup.preludes);
      makeup.blocks.unshift(...previous.makeup.blocks);
      const { file, line } = placeOf(previous);
      if (previous.defect !== undefined)
        defect = `it continues ${displayPath(file)}:${line}, which is broken`;
    } else if (continues && !continues.isDefault) {
      defect = this.refuse(
        continues.origin,
        'bad-continues',
        '`continues` needs an earlier example in the chapter',
      );
    }
    for (const directive of directives) {
      if (directive.kind !== 'prelude') continue;
      const prelude = this.read(resolve(dirname(directive.origin.file), directive.value));
      if (prelude.error !== undefined)
        defect = this.refuse(
          directive.origin,
          'bad-prelude',
          `the prelude \`${directive.value}\` ${prelude.error}`,
        );
      else if (!makeup.preludes.includes(prelude.code)) makeup.preludes.push(prelude.code);
    }
    return { makeup, defect };
  }

  /** The example's whole code. Call this for examples in book order. */
  join(example: Example, { preludes, blocks }: Makeup): SourceLine[] {
    const { noRun, compileFail, shouldPanic, testHarness } = example.tags;
    const lines = joinBlocks([...preludes, ...blocks], shouldPanic && !testHarness);
    if (noRun) this.unrun.set(blocks.at(-1), example);
    if (noRun || compileFail) return lines;
    for (const code of blocks) {
      const earlier = this.unrun.get(code);
      const isItsStatement = ({ borrowed = 'item', origin }: SourceLine): boolean =>
        borrowed !== 'item' && code.some((line) => line.origin === origin);
      if (!earlier || !lines.some(isItsStatement)) continue;
      const { file, line } = placeOf(earlier);
      const message = `this block runs the statements of ${displayPath(file)}:${line}, which is tagged \`no_run\`; tag this one \`no_run\` too, or give it a \`fn main\` of its own`;
      this.problems.push(warningAt(placeOf(example), 'continues-no-run', message));
    }
    return lines;
  }

  outputOf({ nextBlock }: Example, directives: readonly Directive[]): { block?: CodeBlock; defect?: string } {
    const output = directives.findLast(({ kind }) => kind === 'output');
    if (!output) return {};
    if (nextBlock) return { block: nextBlock, defect: nextBlock.defect };
    const message = '`output: next-block` needs a code block after the example, in the same chapter';
    return { defect: this.refuse(output.origin, 'bad-output', message) };
  }

  private read(file: string): Prelude {
    return once(this.preludes, file, (): Prelude => {
      const content = readTextFile(file);
      if (content.error !== undefined) return content;
      return {
        code: linesOf(content.text).map((text, index) => ({ text, origin: { file, line: index + 1 } })),
      };
    });
  }

  private refuse(place: Place, code: ProblemCode, message: string): string {
    this.problems.push(errorAt(place, code, message));
    return message;
  }
}
