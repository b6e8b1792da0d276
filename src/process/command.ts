import type { Environment } from '../config/environment.js';

export interface Command {
  program: string;
  args: string[];
  env: Environment;
  /** Default: the workspace's folder. */
  cwd?: string;
  /** In the sandbox, the only folders that it can change. Default: the workspace's folder, if it has one. */
  writable?: string[];
  input?: string;
  timeoutSeconds: number;
  /** Once stdout holds this text, another stage has begun: its timeout starts, and so does the memory limit. */
  mark?: { text: string; timeoutSeconds: number };
  /** In place of the run's memory limit. */
  memoryBytes?: number;
  /** It runs the example's own code, and so falls under the memory limit. */
  isExample?: boolean;
  /** How much output to keep. Raise it for output that is parsed. */
  keepBytes?: number;
  /** Also give stdout and stderr apart. */
  splitsOutput?: boolean;
  /** For a rustc, the library built of `fork-server.rs`. The command may then run in a copy of a loaded one. */
  forkServer?: string;
}

export interface Exit {
  code?: number;
  signal?: string;
  /** Why we ended the process, if we did. */
  stoppedFor?: 'timeout' | 'memory' | 'output';
  /** Why it could not start. */
  startError?: string;
  /** stdout and stderr in the order of arrival. Past the cap, the head and the tail. */
  output: string;
  /** With `splitsOutput`, each capped as `output` is. */
  stdout?: string;
  stderr?: string;
  seconds: number;
  /** Present if the command's `mark` was printed. */
  secondsToMark?: number;
}
