// The installed Chromium, for the tests and the benchmark of the HTML report.
import { chromium } from 'playwright-core';
import { findProgram } from '../dist/support/find-program.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The program that `CHROMIUM` names, or else one on the PATH. */
export function findChromium() {
  return (process.env.CHROMIUM ? [process.env.CHROMIUM] : NAMES)
    .map((name) => findProgram(name))
    .find(Boolean);
}

export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium is not on the PATH; install it, or name it in CHROMIUM');
  return chromium.launch({ executablePath, args: OFFLINE });
}
