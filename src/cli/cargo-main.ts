#!/usr/bin/env node
import { runCargoCommand } from './entry/cargo-command.js';
import { runProgram } from './entry/program.js';

// Cargo passes the subcommand's name first.
const args = process.argv.slice(process.argv[2] === 'bookrunner' ? 3 : 2);
await runProgram(() => runCargoCommand(args));
