import type { Config } from '../config/schema.js';
import { defineTool } from './definition.js';
import { createRustcTool } from './rustc/tool.js';
import type { Tool } from './tool.js';

export { toolNames } from './definition.js';

export async function createTool(name: string, config: Config): Promise<Tool> {
  const definition = defineTool(name, config);
  if (definition.adapter === 'kani') return (await import('./kani/tool.js')).createKaniTool(definition);
  return createRustcTool(definition);
}
