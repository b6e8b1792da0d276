import type { Config } from '../config/schema.js';
import { withCrateHint } from './common/crate-hint.js';
import { type CustomDefinition, defineTool, type ToolDefinition } from './definition.js';
import { createRustcTool } from './rustc/tool.js';
import type { Tool } from './tool.js';

export { toolNames } from './definition.js';

/** Throws a `SetupError` if the tool is unknown, badly defined, or not installed. */
export async function createTool(name: string, config: Config): Promise<Tool> {
  const tool = await adapterFor(defineTool(name, config));
  return { ...tool, run: async (job, workspace) => withCrateHint(await tool.run(job, workspace), job) };
}

async function adapterFor(definition: ToolDefinition | CustomDefinition): Promise<Tool> {
  switch (definition.adapter) {
    case 'rustc':
      return createRustcTool(definition);
    case 'kani':
      return (await import('./kani/tool.js')).createKaniTool(definition);
    case 'custom':
      return (await import('./custom/tool.js')).createCustomTool(definition);
  }
}
