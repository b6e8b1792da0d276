// Gets the verdict of an edited example to its author before the rest of the book is judged and reported.
import type { PreparedExample } from '../../props/prepare.js';
import type { Task } from '../../run/jobs.js';
import { Workspaces } from '../../run/workspaces.js';

// More are a checkout or a change of props, and do better in batches with the rest.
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

  /** Says how the next run will most likely want its workspaces. */
  expect(...settings: ConstructorParameters<typeof Workspaces>): void {
    if (settings.join() !== this.settings?.join()) void this.close();
    this.settings = settings;
  }

  /** Starts their launcher while nothing else is to do. That takes as long as compiling an example. */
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
