import { causeMessageOf } from '../../results/rankings/blockers.js';
import { placeInBook } from '../../results/locate.js';
import type { Results } from '../../results/schema.js';
import { plainLine, plainText } from '../wording/plain-text.js';

interface Annotation {
  level: 'error' | 'warning';
  file: string;
  line: number;
  title: string;
  message: string;
}

/**
 * Workflow commands that mark each problem and failure at its line in the book. GitHub shows only the first
 * few, so under a baseline a failure that is no regression is a warning, and comes last.
 */
export function annotationLines(results: Results, pathInRepository: (file: string) => string): string[] {
  const problems = results.problems.map(({ severity, file, line = 1, message }): Annotation => ({
    level: severity,
    file,
    line,
    title: 'bookrunner',
    message,
  }));
  return [...problems, ...failuresOf(results)].map(({ level, file, line, title, message }) => {
    const properties = `file=${property(pathInRepository(file))},line=${line},title=${property(title)}`;
    return `::${level} ${properties}::${plainText(message).replace(/[%\n]/g, encodeURIComponent)}`;
  });
}

function failuresOf(results: Results): Annotation[] {
  const { changes, examples } = results;
  const regressions = new Set(
    changes?.entries.flatMap(({ regression, tool, id }) => (regression ? `${tool}/${id}` : [])),
  );
  const failures = examples.flatMap((example) =>
    Object.entries(example.results)
      .filter(([, { outcome }]) => outcome === 'failed')
      .map(([tool, result]): Annotation => ({
        level: !changes || regressions.has(`${tool}/${example.id}`) ? 'error' : 'warning',
        ...placeInBook(results, example, result.cause?.line),
        title: `${example.id} fails ${result.stages.at(-1)?.stage ?? 'check'} under ${tool}`,
        message: [
          causeMessageOf(result),
          result.cause?.diff,
          result.cause?.hint && `hint: ${result.cause.hint}`,
        ]
          .filter(Boolean)
          .join('\n'),
      })),
  );
  return failures.sort((a, b) => Number(a.level === 'warning') - Number(b.level === 'warning'));
}

function property(text: string): string {
  return plainLine(text).replace(/[%:,]/g, encodeURIComponent);
}
