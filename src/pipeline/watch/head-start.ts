// Gets the verdict of an edited example to its author before the rest of the book is judged and reported.
import type { PreparedExample } from '../../props/prepare.js';
import type { Task } from '../../run/jobs.js';
import { Workspaces } from '../../run/workspaces.js';

// More edits than this come from a checkout or a change of props, and run faster in batches with the rest.
const MOST_URGENT = 8;

export class HeadStart {
  private known?: Set<string>;
  private current?: Set<string>;
  private settings?: ConstructorParameters<typeof Workspaces>;
  private spare?: Workspaces;

  /** The tasks of the examples that are new or edited since the last run that had results. */
  urgentAmong(tasks: readonly Task[]): Task[] {
    const { known } = this;
    const keys = tasks.map(({ example }) => keyOf(example));
    this.current = new Set(keys);
    const urgent = tasks.filter(({ job }, index) => job && known && !known.has(keys[index] ?? ''));
    return urgent.length <= MOST_URGENT ? urgent : [];
  }

  settle(): void {
    this.known = this.current;
  }

  /** Notes this run's settings, so that the next run's workspaces can be prepared. */
  expect(...settings: ConstructorParameters<typeof Workspaces>): void {
    if (settings.join() !== this.settings?.join()) void this.close();
    this.settings = settings;
  }

  /** Starts the next run's launcher while idle, as starting it takes as long as compiling an example. */
  warmUp(): void {
    if (this.settings) this.spare ??= new Workspaces(...this.settings);
  }

  takeWorkspaces(): Workspaces | undefined {
    const { spare } = this;
    this.spare = undefined;
    return spare;
  }

  async close(): Promise<void> {
    await this.takeWorkspaces()?.close();
  }
}

function keyOf({ file, info, source }: PreparedExample): string {
  return [file, info, source].join('\0');
}
