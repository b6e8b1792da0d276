#!/usr/bin/env node
// The start of the command. Loading the rest of the program takes longer than a whole replay.
import { replayLastRun } from './cache/replay/replay.js';

if (!(await replayLastRun())) await import('./cli/main.js');
