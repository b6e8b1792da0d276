import { groupBy } from '../../support/collections.js';
import { type Definition, fixedArgumentsOf } from './definitions.js';
import { importsOf } from './imports.js';
import { type Segment, segmentsOf } from './paths.js';

interface Resolution {
  definition: Definition;
  /** False if a macro, a `cfg` or an ambiguous import may make the path mean something else. */
  isCertain: boolean;
}

/** The first segment of a resolved path that leads into another crate. */
const FOREIGN = '';

/** The function of this source that a path names, seen from the scope `from`. Undefined unless there is exactly one. */
export function resolveFunction(
  { segments, trait }: { segments: Segment[]; trait: Segment[] },
  from: string[],
  definitions: Definition[],
): Resolution | undefined {
  const names = new Names(definitions);
  const path = names.resolve(namesOf(segments), from);
  const given = segments.at(-2)?.arguments;
  const isMeant = ({ scope, owner, statement }: Definition): boolean => {
    if (statement.keyword !== 'fn' || statement.name?.replace('r#', '') !== path.at(-1)) return false;
    if (!owner) return isSame(scope, path.slice(0, -1));
    if (!owner.typePath) return isSame([...scope, owner.trait ?? ''], path.slice(0, -1));
    return (
      isSame(names.resolve(namesOf(segmentsOf(owner.typePath)), scope), path.slice(0, -1)) &&
      (trait.length === 0 || trait.at(-1)?.name === owner.trait) &&
      (given === undefined || given === (fixedArgumentsOf(owner) ?? given))
    );
  };
  const meant = definitions.filter(isMeant);
  // A type's own method hides those of its traits.
  const own = meant.filter(({ owner }) => owner?.trait === undefined);
  const [definition, ...others] = own.length > 0 ? own : meant;
  if (!definition || others.length > 0) return undefined;
  const mayBeHidden = own.length === 0 && trait.length === 0 && names.definesMacros;
  return { definition, isCertain: names.isCertain && !mayBeHidden };
}

/** Resolves paths through modules and imports to paths from the crate root. */
class Names {
  isCertain = true;
  readonly definesMacros: boolean;
  private readonly byScope: Map<string, Definition[]>;
  /** Memoises lookups. One in progress is stored as undefined, which breaks import cycles. */
  private readonly found = new Map<string, string[] | undefined>();

  constructor(definitions: Definition[]) {
    this.byScope = groupBy(
      definitions.filter(({ owner }) => !owner),
      ({ scope }) => JSON.stringify(scope),
    );
    this.definesMacros = definitions.some(({ statement }) => statement.keyword === 'macro_rules');
  }

  resolve([first = '_', ...rest]: string[], from: string[], isImport = false): string[] {
    const step = (path: string[], name: string): string[] =>
      name === 'super' ? this.moduleOf(path.slice(0, -1)) : (this.memberOf(path, name) ?? [...path, name]);
    if (first === 'crate') return rest.reduce(step, []);
    if (first === 'self') return rest.reduce(step, this.moduleOf(from));
    if (first === 'super') return [first, ...rest].reduce(step, this.moduleOf(from));
    let start: string[] | undefined;
    for (let depth = from.length; depth >= this.moduleOf(from).length; depth--)
      start ??= this.memberOf(from.slice(0, depth), first);
    // In edition 2015 an import starts at the root.
    if (isImport) start ??= this.memberOf([], first);
    return rest.reduce(step, start ?? [FOREIGN, first]);
  }

  private moduleOf(scope: string[]): string[] {
    const isModule = (name: string, depth: number): boolean =>
      this.itemsIn(scope.slice(0, depth)).some(
        ({ statement }) => statement.keyword === 'mod' && statement.name === name,
      );
    return scope.slice(0, scope.findLastIndex(isModule) + 1);
  }

  private itemsIn(scope: string[]): Definition[] {
    return this.byScope.get(JSON.stringify(scope)) ?? [];
  }

  private memberOf(scope: string[], name: string): string[] | undefined {
    const key = [...scope, name].join('::');
    if (this.found.has(key)) return this.found.get(key);
    const isOutermost = this.found.size === 0;
    this.found.set(key, undefined);
    const member = this.lookUp(scope, name);
    // The memo is cleared after each outermost lookup: an inner one that a cycle cut short may succeed from another
    // start.
    if (isOutermost) this.found.clear();
    else this.found.set(key, member);
    return member;
  }

  private lookUp(scope: string[], name: string): string[] | undefined {
    const items = this.itemsIn(scope).map(({ statement }) => statement);
    const isItem = items.some(
      ({ keyword = '', name: own }) => NAMED.includes(keyword) && own?.replace('r#', '') === name,
    );
    const imports = items.flatMap(({ keyword, tokens }) => (keyword === 'use' ? importsOf(tokens) : []));
    const named = imports.filter((imported) => imported.name === name);
    // Two definitions of one name must differ by `cfg`, block or namespace, none of which is tracked here.
    if (named.length + Number(isItem) > 1) this.isCertain = false;
    if (isItem) return [...scope, name];
    if (named[0]) return this.resolve(named[0].path, scope, true);

    const isCode = this.moduleOf(scope).length < scope.length && items.length > 0;
    if (isCode ? this.definesMacros : items.some(({ kind }) => kind === 'macro-call')) this.isCertain = false;
    const globbed = imports
      .filter((imported) => imported.name === '*')
      .map(({ path }) => this.memberOf(this.resolve(path, scope, true), name))
      .filter((path) => path !== undefined);
    if (new Set(globbed.map(String)).size > 1) this.isCertain = false;
    // A cycle of glob imports can give a path that names nothing, so a path to a real item is preferred.
    return (
      globbed.find((path) =>
        this.itemsIn(path.slice(0, -1)).some(({ statement }) => statement.name === path.at(-1)),
      ) ?? globbed[0]
    );
  }
}

const NAMED = ['const', 'enum', 'fn', 'mod', 'static', 'struct', 'trait', 'type', 'union'];

function namesOf(segments: Segment[]): string[] {
  return segments.map(({ name }) => name);
}

function isSame(a: string[], b: string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}
