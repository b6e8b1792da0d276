import { failuresIn } from '../../results/compare/failures.js';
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
  const failures = failuresIn(results).map(({ example, tool, result, isRegression }): Annotation => {
    const { cause, stages } = result;
    return {
      level: isRegression ? 'error' : 'warning',
      ...placeInBook(results, example, cause?.line),
      title: `${example.id} fails ${stages.at(-1)?.stage ?? 'check'} under ${tool}`,
      message: [causeMessageOf(result), cause?.diff, cause?.hint && `hint: ${cause.hint}`]
        .filter(Boolean)
        .join('\n'),
    };
  });
  return [...problems, ...failures].map(({ level, file, line, title, message }) => {
    const properties = `file=${property(pathInRepository(file))},line=${line},title=${property(title)}`;
    return `::${level} ${properties}::${plainText(message).replace(/[%\n]/g, encodeURIComponent)}`;
  });
}

function property(text: string): string {
  return plainLine(text).replace(/[%:,]/g, encodeURIComponent);
}
