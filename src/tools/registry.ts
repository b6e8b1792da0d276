import type { Config } from '../config/schema.js';
import { SetupError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { createRustcTool } from './rustc/tool.js';
import type { Tool } from './tool.js';

const BUILT_IN_TOOLS = ['rustc', 'kani'];

/** Every name that props may use as a prefix. */
export function toolNames(config: Config): string[] {
  return [...BUILT_IN_TOOLS, ...Object.keys(config.tools)];
}

export async function createTool(name: string, config: Config): Promise<Tool> {
  if (name === 'rustc') return createRustcTool({ name, program: 'rustc', flags: [], env: {} });
  const names = toolNames(config);
  throw new SetupError(
    `no tool is named \`${name}\`${didYouMean(name, names) || `; the tools are ${names.join(', ')}`}`,
  );
}
