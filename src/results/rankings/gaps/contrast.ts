// The weakest evidence for a gap: the features that separate the failing examples from the passing ones.
import { compareText } from '../../../support/collections.js';
import { areSameFailures, type Blame, blameOn, bySuspect, type Controls, type Failure } from './failure.js';

// An explanation is sought for each of these shares of a feature's users that must fail. The strictest finds
// two narrow features where a looser one sees a wide one; the loosest allows for uses that are never reached.
const FAILING_SHARES = [1, 0.95, 0.9, 0.75];
const MIN_FAILURES = 2;
// The chance, over all features together, that failures at random are blamed on one.
const MAX_CHANCE = 0.05;

interface Suspect {
  name: string;
  failures: Failure[];
  /** The number of examples with this feature that get through the stage. */
  passing: number;
}

/** Blames the fewest features that explain these failures of one stage, and leaves out what they do not. */
export function blameByContrast(failures: readonly Failure[], controls: Controls): Map<Failure, Blame> {
  const all = [...bySuspect(failures, ({ example }) => example.features ?? [])]
    .map(([name, failures]): Suspect => ({ name, failures, passing: controls.users.get(name) ?? 0 }))
    .sort((a, b) => b.failures.length - a.failures.length || compareText(a.name, b.name));
  const tried = new Set([...controls.users.keys(), ...all.map(({ name }) => name)]).size;
  const trial = new Trial(failures.length, controls.total, tried);

  const [best = []] = FAILING_SHARES.map((share) => trial.withoutChance(cover(all, share)))
    .map((suspects) => ({ suspects, cost: trial.costOf(suspects) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ suspects }) => suspects);
  const blames = new Map<Failure, Blame>();
  for (const [suspect, own] of shareOut(best)) {
    const twins = all.filter(
      ({ passing, failures }) => passing === suspect.passing && areSameFailures(failures, suspect.failures),
    );
    const blame = blameOn(
      twins.map(({ name }) => name),
      'contrast',
    );
    for (const failure of own) blames.set(failure, blame);
  }
  return blames;
}

/** Greedy set cover: repeatedly takes the suspect that explains the most remaining failures. */
function cover(suspects: readonly Suspect[], share: number): Suspect[] {
  const explained = new Set<Failure>();
  const chosen: Suspect[] = [];
  for (;;) {
    const [next] = suspects
      .map((suspect) => ({ suspect, left: suspect.failures.filter((each) => !explained.has(each)).length }))
      .filter(({ suspect, left }) => left >= MIN_FAILURES && left >= share * (left + suspect.passing))
      .sort((a, b) => b.left - a.left || a.suspect.passing - b.suspect.passing);
    if (!next) return chosen;
    chosen.push(next.suspect);
    for (const failure of next.suspect.failures) explained.add(failure);
  }
}

/** A failure with several suspects goes to the first. */
function shareOut(suspects: readonly Suspect[]): [Suspect, Failure[]][] {
  const taken = new Set<Failure>();
  return suspects.map((suspect) => {
    const own = suspect.failures.filter((failure) => !taken.has(failure));
    for (const failure of own) taken.add(failure);
    return [suspect, own];
  });
}

/** Weighs explanations of `failing` failures beside `passing` successes, drawn from `tried` features. */
class Trial {
  private readonly logFactorials = [0];

  constructor(
    private readonly failing: number,
    private readonly passing: number,
    private readonly tried: number,
  ) {
    for (let n = 1, sum = 0; n <= failing + passing; n++) this.logFactorials.push((sum += Math.log(n)));
  }

  /** Drops, the weakest first, each suspect whose own failures could be chance. */
  withoutChance(suspects: Suspect[]): Suspect[] {
    const [weakest] = suspects
      .map((suspect) => ({ suspect, chance: this.chanceOf(suspect, suspects) }))
      .sort((a, b) => b.chance - a.chance);
    return weakest && weakest.chance * this.tried > MAX_CHANCE
      ? this.withoutChance(suspects.filter((suspect) => suspect !== weakest.suspect))
      : suspects;
  }

  /** The description length of the failures, given these suspects. The shortest explanation is the best. */
  costOf(suspects: Suspect[]): number {
    const costOfGroup = (failing: number, passing: number): number =>
      this.logChoose(failing + passing, failing) + Math.log(failing + passing + 1);
    let [failing, passing, cost] = [this.failing, this.passing, 0];
    for (const [suspect, own] of shareOut(suspects)) {
      cost += Math.log(this.tried) + costOfGroup(own.length, suspect.passing);
      failing -= own.length;
      passing = Math.max(passing - suspect.passing, 0);
    }
    return cost + costOfGroup(failing, passing);
  }

  /** Fisher's exact test, over the examples that the other suspects do not explain. */
  private chanceOf(suspect: Suspect, all: Suspect[]): number {
    const explained = new Set(all.flatMap((other) => (other === suspect ? [] : other.failures)));
    const own = suspect.failures.filter((failure) => !explained.has(failure)).length;
    if (own < MIN_FAILURES) return Infinity;
    const [failing, users] = [this.failing - explained.size, own + suspect.passing];
    const ways = this.logChoose(failing + this.passing, users);
    let chance = 0;
    for (let count = own; count <= Math.min(users, failing); count++)
      chance += Math.exp(this.logChoose(failing, count) + this.logChoose(this.passing, users - count) - ways);
    return chance;
  }

  private logChoose(n: number, k: number): number {
    const [all = 0, some = 0, rest = 0] = [n, k, n - k].map((count) => this.logFactorials[count]);
    return all - some - rest;
  }
}
