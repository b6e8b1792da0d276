// The inputs of the run under way. Without a recording, as in the library, the functions here have no effect.
import { isAbsolute, normalize } from 'node:path';
import { answerTo, type FileFacts, packFileFacts, type Query, type Question } from './facts.js';

export class Recording {
  readonly questions: Question[] = [];
  /** The first reason why the run cannot be replayed. */
  obstacle?: string;
  /** Above zero while bookrunner works on its own files, which are no inputs. */
  pauses = 0;
  /** The files whose recorded stamp is sure to change with their content. */
  readonly stamped = new Set<string>();
  private readonly answers = new Map<Query, Map<string, string>>();
  /** How many paths each query had recorded when the last command was added to `questions`. */
  private earlyCounts = new Map<Query, number>();
  private readonly ownFolders: string[] = [];

  get isActive(): boolean {
    return this.pauses === 0 && this.obstacle === undefined;
  }

  ignore(folder: string): void {
    this.ownFolders.push(`${folder}/`);
  }

  isIgnored(path: string): boolean {
    const isIn = (path: string): boolean => this.ownFolders.some((folder) => `${path}/`.startsWith(folder));
    return isAbsolute(path) && isIn(path) && isIn(normalize(path));
  }

  /** A second answer that differs from the first means that the file changed during the run. */
  note(query: Query, path: string, answer = answerTo(query, path)): void {
    const answers = this.answers.get(query) ?? new Map<string, string>();
    this.answers.set(query, answers);
    if ((answers.get(path) ?? answer) !== answer) this.obstacle ??= `${path} changed`;
    answers.set(path, answer);
  }

  ask(question: Question): void {
    this.questions.push(question);
    this.earlyCounts = new Map([...this.answers].map(([query, { size }]) => [query, size]));
  }

  /**
   * The file facts recorded before (`early`) or after (`late`) the last command in `questions`. A replay checks the
   * early ones first, so that it starts no command that a full run would not.
   */
  fileFacts(part: 'early' | 'late'): FileFacts[] {
    return [...this.answers].flatMap(([query, answers]) => {
      const count = this.earlyCounts.get(query) ?? 0;
      return packFileFacts(
        query,
        part === 'early' ? [...answers].slice(0, count) : [...answers].slice(count),
      );
    });
  }
}

let current: Recording | undefined;

export function setRecording(recording: Recording | undefined): void {
  current = recording;
}

export function isRecording(): boolean {
  return current?.isActive ?? false;
}

/** The next run must do its work again, because this one depends on something that cannot be checked. */
export function forbidReplay(reason: string): void {
  if (current) current.obstacle ??= reason;
}

/** Declares a folder that bookrunner created, and whose files are therefore no inputs. */
export function ignoreFolder(folder: string): void {
  current?.ignore(folder);
}

/** Runs an action whose reads are no inputs. If it is asynchronous, nothing else may run until it ends. */
export function unrecorded<T>(action: () => T): T {
  const recording = current;
  if (!recording) return action();
  const resume = (): void => void recording.pauses--;
  recording.pauses++;
  let result: T | undefined;
  try {
    return (result = action());
  } finally {
    if (result instanceof Promise) result.then(resume, resume);
    else resume();
  }
}
