// Records a run of the command, and stores it for `replayLastRun`.
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../support/package.js';
import { cacheFolder, openCache } from '../cache.js';
import { intercept } from './intercept.js';
import { Recording, setRecording } from './recording.js';
import { circumstances, keyOfCommand, type StoredRun } from './replay.js';

export class Recorder {
  private readonly recording = new Recording();
  private readonly circumstances = circumstances();
  private readonly stdout = copyOfWrites(process.stdout);
  private readonly stderr = copyOfWrites(process.stderr);
  private readonly restore: () => void;

  constructor() {
    // Every key of the cache has the hash of this build.
    this.recording.ignore(join(PACKAGE_ROOT, 'dist'));
    setRecording(this.recording);
    this.restore = intercept(this.recording);
  }

  /** A replay prints `replacement`, with its duration between the two parts, where this run printed `note`. */
  save(note: string, [before, after]: [string, string], cacheBytes: number): void {
    this.restore();
    setRecording(undefined);
    const { obstacle, questions } = this.recording;
    if (obstacle !== undefined && process.env.BOOKRUNNER_DEBUG)
      console.error(`This run cannot be replayed: ${obstacle}`);
    const stdout = this.stdout.join('');
    const at = stdout.lastIndexOf(note);
    if (obstacle !== undefined || at < 0) return;
    const cache = openCache(cacheFolder(), cacheBytes);
    cache.set(keyOfCommand(), {
      circumstances: this.circumstances,
      earlyFiles: this.recording.fileFacts('early'),
      lateFiles: this.recording.fileFacts('late'),
      questions: [...new Map(questions.map((question) => [JSON.stringify(question), question])).values()],
      // A terminal gets only the progress bar there, which is erased at the end.
      stderr: process.stderr.isTTY ? '' : this.stderr.join(''),
      stdout: [stdout.slice(0, at) + before, after + stdout.slice(at + note.length)],
      exitCode: Number(process.exitCode ?? 0),
    } satisfies StoredRun);
    cache.trim();
  }
}

function copyOfWrites(stream: NodeJS.WriteStream): string[] {
  const texts: string[] = [];
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (...args: unknown[]) => {
    texts.push(String(args[0]));
    return write(...args);
  };
  return texts;
}
