import type { Environment } from '../config/environment.js';

export interface Command {
  program: string;
  args: string[];
  env: Environment;
  /** Default: the workspace's folder. */
  cwd?: string;
  /**
   * The only folders that the command can write to in the sandbox. Default: the workspace's folder, if there is
   * one.
   */
  writable?: string[];
  input?: string;
  timeoutSeconds: number;
  /** Text on stdout that starts a second stage. From then on, this timeout and the memory limit apply. */
  mark?: { text: string; timeoutSeconds: number };
  /** Overrides the run's memory limit. */
  memoryBytes?: number;
  /** True if the command runs the example's own code. Only such commands have a memory limit. */
  isExample?: boolean;
  /** How much output to keep. Raise it for output that is parsed. */
  keepBytes?: number;
  /** Also capture stdout and stderr separately. */
  splitsOutput?: boolean;
  /** The path of the library built from `fork-server.rs`. If set, this rustc command may run in a fork server. */
  forkServer?: string;
}

export interface Exit {
  code?: number;
  signal?: string;
  /** Why we ended the process, if we did. */
  stoppedFor?: 'timeout' | 'memory' | 'output';
  /** Why the process could not start. */
  startError?: string;
  /** stdout and stderr in the order of arrival. Of output longer than `keepBytes`, only the head and the tail. */
  output: string;
  /** `stdout` and `stderr` are set with `splitsOutput`, and are truncated like `output`. */
  stdout?: string;
  stderr?: string;
  seconds: number;
  /** Present if the command's `mark` was printed. */
  secondsToMark?: number;
}
