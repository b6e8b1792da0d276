import * as z from 'zod';
import { EDITIONS } from '../model/edition.js';
import { SCOPES } from '../model/scope.js';
import { variables } from './variables.js';

const command = z
  .array(z.string(), 'give a list of arguments, such as ["rustc", "{source}"]: no shell splits a command')
  .min(1, 'give at least the program')
  .optional();

const pattern = z.string().min(1).refine(isPattern, 'not a regular expression').optional();

const toolSchema = z.strictObject({
  extends: z.string().optional().describe('The tool that this one is a variant of.'),
  scope: z.enum(SCOPES).optional().describe('How far the tool claims to go.'),
  install: z.string().min(1).optional().describe('How to install the tool. Shown when it is missing.'),
  program: z
    .string()
    .min(1)
    .optional()
    .describe('Another binary. For a tool with commands, the rustc that builds `{crates}`.'),
  toolchain: z.string().min(1).optional().describe('A rustup toolchain.'),
  flags: z.array(z.string()).optional().describe("The tool's own flags, ahead of those from props."),
  env: variables.optional().describe('Variables for this tool and the examples that it runs.'),
  'max-edition': z
    .enum(EDITIONS)
    .optional()
    .describe('The newest edition that the tool knows. Used in place of later editions.'),
  check: command.describe('The command that asks whether the code is valid Rust.'),
  codegen: command.describe('The command that translates it.'),
  verify: command.describe('The command that runs or verifies it.'),
  version: command.describe("The command that prints the tool's version. Results are cached only with one."),
  'crash-pattern': pattern.describe('Output that means the tool crashed.'),
  'unsupported-pattern': pattern.describe(
    'Output that means the tool lacks a construct, which a group names.',
  ),
  'panic-pattern': pattern.describe('Output that means a failed verify was a panic.'),
  'diagnostic-pattern': pattern
    .refine(
      (text) => text === undefined || ['message', 'line'].every((group) => text.includes(`(?<${group}>`)),
      'it needs the groups `(?<message>…)` and `(?<line>…)`',
    )
    .describe(
      'An error in the output, with the groups `message`, `line`, and optionally `column` and `code`.',
    ),
});

export const toolsSchema = z.record(z.string(), toolSchema).superRefine((tools, context) => {
  // A tool's name prefixes its directives, and `compile-flags` already has a meaning.
  for (const name of Object.keys(tools).filter(
    (name) => !/^[A-Za-z][\w.-]*$/.test(name) || name === 'compile',
  )) {
    const message = 'a name is a letter, then letters, digits, `_`, `.` or `-`, and is not `compile`';
    context.addIssue({ code: 'custom', path: [name], message });
  }
});

function isPattern(text: string): boolean {
  try {
    return new RegExp(text, 'm') instanceof RegExp;
  } catch {
    return false;
  }
}

export type ToolConfig = z.infer<typeof toolSchema>;
