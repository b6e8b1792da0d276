import { Command } from 'commander';
import { VERSION } from '../support/package.js';
import { addCovCommand } from './cov.js';
import { addDiffCommand } from './diff.js';
import { addFetchCommand } from './fetch.js';
import { addListCommand } from './list.js';
import { addMergeCommand } from './merge.js';
import { addExamples } from './options/common.js';
import { runProgram } from './entry/program.js';
import { addPropsCommand } from './props.js';
import { addRunCommand } from './run.js';
import { addShowCommand } from './show.js';

const program = new Command('bookrunner')
  .description('Run every example of a Rust book through check, codegen and verify.')
  .version(VERSION)
  .exitOverride();
addExamples(program, 'path/to/book', 'run --help');
addRunCommand(program);
addListCommand(program);
addShowCommand(program);
addPropsCommand(program);
addFetchCommand(program);
addMergeCommand(program);
addDiffCommand(program);
addCovCommand(program);

await runProgram(() => program.parseAsync());
