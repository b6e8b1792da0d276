import { z } from 'zod';
import { EDITIONS } from '../model/edition.js';
import { variables } from './variables.js';

const toolSchema = z.strictObject({
  extends: z.string().optional().describe('The tool that this one is a variant of.'),
  program: z.string().min(1).optional().describe('Another binary: a path, or a name on the PATH.'),
  toolchain: z.string().min(1).optional().describe('A rustup toolchain.'),
  flags: z.array(z.string()).optional().describe("The tool's own flags, ahead of those from props."),
  env: variables.optional().describe('Variables for this tool and the examples that it runs.'),
  'max-edition': z
    .enum(EDITIONS)
    .optional()
    .describe('The newest edition that the tool knows. It stands in for later ones.'),
});

export const toolsSchema = z.record(z.string(), toolSchema).superRefine((tools, context) => {
  // A name is also the prefix of props, where `compile-flags` is taken.
  for (const name of Object.keys(tools).filter(
    (name) => !/^[A-Za-z][\w.-]*$/.test(name) || name === 'compile',
  )) {
    const message = 'a name is a letter, then letters, digits, `_`, `.` or `-`, and is not `compile`';
    context.addIssue({ code: 'custom', path: [name], message });
  }
});

export type ToolConfig = z.infer<typeof toolSchema>;
