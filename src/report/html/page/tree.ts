import { outlineOf, type OutlineNode } from '../../../results/outline.js';
import { type BranchOptions, branchView } from '../shared/branch.js';
import type { Index, Row } from '../shared/data.js';
import { type Filters, linkTo } from '../shared/links.js';
import { formatCount, formatCountOf } from '../shared/meter.js';
import { byId, draw, drawNothingFound } from './dom.js';

type Node = OutlineNode<Row>;

// Chapters start expanded under a filter, or with at most this many examples. Otherwise only the books do.
const FEW_EXAMPLES = 50;
// Automatic expansion stops at about this many rows, as more would be slow to draw.
const OPENED_ROWS = 250;

/** The outline of the matching rows. Only expanded nodes are in the DOM. */
export class Tree {
  private readonly element = byId('tree');
  private books: Node[] = [];
  private nodes: Node[] = [];
  private keys = new Map<Node, string>();
  private opened = new Set<Node>();
  private filters: Filters | undefined;

  constructor(private readonly index: Index) {
    // `toggle` does not bubble.
    this.element.addEventListener(
      'toggle',
      ({ target }) => this.onToggle(target as HTMLDetailsElement),
      true,
    );
    byId('expand').addEventListener('click', () => this.open(this.nodes));
    byId('collapse').addEventListener('click', () => this.open([]));
  }

  /** Draws the tree. If the filters are unchanged, the tree stays as the reader left it. */
  show(rows: Row[], filters: Filters): void {
    if (this.filters && linkTo('outline', this.filters) === linkTo('outline', filters)) return;
    const total = this.index.rows.length;
    const flatten = (node: Node): Node[] => [node, ...node.children.flatMap(flatten)];
    this.filters = filters;
    this.books = outlineOf(rows);
    this.nodes = this.books.flatMap(flatten);
    this.keys = new Map(this.nodes.map((node, key) => [node, String(key)]));
    byId('matches').textContent =
      `${rows.length < total ? `${formatCount(rows.length)} of ` : ''}${formatCountOf(total, 'example')}`;

    const candidates = rows.length < total || total <= FEW_EXAMPLES ? this.nodes : this.books;
    const opened: Node[] = [];
    let shown = 0;
    for (const node of candidates) {
      if (shown > OPENED_ROWS) break;
      opened.push(node);
      shown += node.examples.length + node.children.length;
    }
    this.open(opened);
  }

  /** Opens the chapters above an example, and puts the focus on it. False if it is not listed. */
  reveal(id: string): boolean {
    const above = this.nodes.filter(({ all }) => all.some((row) => row.id === id));
    if (above.some((node) => !this.opened.has(node))) this.open([...this.opened, ...above]);
    const href = linkTo('example', this.filters, id);
    const link = [...this.element.querySelectorAll('a')].find((link) => link.getAttribute('href') === href);
    link?.focus({ preventScroll: true });
    link?.scrollIntoView({ block: 'center' });
    return link !== undefined;
  }

  private open(nodes: Node[]): void {
    this.opened = new Set(nodes);
    if (this.books.length === 0) drawNothingFound(this.element, 'No example matches.');
    else draw(this.element, 'branch', branchView({ examples: [], children: this.books }, this.options()));
  }

  private onToggle(details: HTMLDetailsElement): void {
    const node = this.nodes[Number(details.dataset.node)];
    const branch = details.lastElementChild;
    if (!node || !branch) return;
    if (details.open) this.opened.add(node);
    else this.opened.delete(node);
    if (details.open && branch.childElementCount === 0)
      draw(branch, 'branch', branchView(node, this.options()));
  }

  private options(): BranchOptions {
    return {
      tools: this.index.tools,
      linkOf: ({ id }) => linkTo('example', this.filters, id),
      isOpen: (node) => this.opened.has(node),
      keyOf: (node) => this.keys.get(node) ?? '',
    };
  }
}
