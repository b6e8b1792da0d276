import type { Config } from '../config/schema.js';
import { once } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { withHint } from './common/hints.js';
import { type CustomDefinition, defineTool, type ToolDefinition } from './definition.js';
import { rustcStepsFor } from './rustc/for-commands.js';
import { createRustcTool } from './rustc/tool.js';
import type { Tool } from './tool.js';

export { toolNames } from './definition.js';
export { parseOnlyJob } from './rustc/parse-only.js';

export const DEFAULT_TOOL = 'rustc';

// Tools are memoised: creating one starts processes, and building a package may need the default tool early.
const created = new WeakMap<Config, Map<string, Promise<Tool>>>();

/** Throws a `SetupError` if the tool is unknown, badly defined, or not installed. */
export function createTool(name: string, config: Config): Promise<Tool> {
  const tools = created.get(config) ?? new Map<string, Promise<Tool>>();
  created.set(config, tools);
  return once(tools, name, async (): Promise<Tool> => {
    const definition = defineTool(name, config);
    const tool = await adapterFor(definition, config).catch((error: unknown) => {
      if (!(error instanceof SetupError) || definition.install === undefined) throw error;
      throw new SetupError(`${error.message}\nTo install ${name}: ${definition.install}`);
    });
    return {
      ...tool,
      scope: definition.scope,
      run: async (job, workspace) => withHint(await tool.run(job, workspace), job),
    };
  });
}

async function adapterFor(definition: ToolDefinition | CustomDefinition, config: Config): Promise<Tool> {
  switch (definition.adapter) {
    case 'rustc':
      return createRustcTool(definition);
    case 'kani':
      return (await import('./kani/tool.js')).createKaniTool(definition, config['memory-limit-mib']);
    case 'custom':
      return (await import('./custom/tool.js')).createCustomTool(definition, rustcStepsFor);
  }
}
