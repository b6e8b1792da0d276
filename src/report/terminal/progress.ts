import type { WriteStream } from 'node:tty';
import type { Progress } from '../../model/progress.js';
import { plainLine } from '../wording/plain-text.js';

export interface ProgressDisplay {
  update(progress: Progress): void;
  close(): void;
}

/** A bar on a terminal; elsewhere a plain line for each tenth of the work. */
export function progressDisplay(stream: WriteStream): ProgressDisplay {
  return stream.isTTY && process.env.TERM !== 'dumb' ? progressBar(stream) : progressLines(stream);
}

const BAR_WIDTH = 24;
const REDRAW_MS = 50;
const CLEAR_LINE = '\r\x1b[K';

function progressBar(stream: WriteStream): ProgressDisplay {
  let latest: Progress | undefined;
  const timer = setInterval(() => {
    if (!latest) return;
    if (latest.done === 0) return void stream.write(`${CLEAR_LINE}\x1b[?7l${plainLine(latest.id)}\x1b[?7h`);
    const filled = Math.round((BAR_WIDTH * latest.done) / latest.total);
    const line = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${counts(latest)}  ${plainLine(latest.id)}`;
    // With line wrapping off, the terminal truncates the line itself, so character widths need no measuring.
    stream.write(`${CLEAR_LINE}\x1b[?7l${line}\x1b[?7h`);
  }, REDRAW_MS);
  return {
    update: (progress) => void (latest = progress),
    close() {
      clearInterval(timer);
      stream.write(CLEAR_LINE);
    },
  };
}

function progressLines(stream: WriteStream): ProgressDisplay {
  let shownTenths = 0;
  return {
    update(progress) {
      if (progress.done === 0) stream.write(`${plainLine(progress.id)}\n`);
      const tenths = Math.floor((10 * progress.done) / progress.total);
      if (tenths > shownTenths) stream.write(`${counts(progress)}\n`);
      shownTenths = tenths;
    },
    close: () => undefined,
  };
}

function counts({ done, total, failed, activity = 'done' }: Progress): string {
  return `${done}/${total} ${activity}${failed > 0 ? `, ${failed} failed` : ''}`;
}
