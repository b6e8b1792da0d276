import { resolve } from 'node:path';
import type { Environment } from '../config/environment.js';
import type { Config } from '../config/schema.js';
import type { ToolConfig } from '../config/tools.js';
import type { Edition } from '../model/edition.js';
import { lastStageIn, type Scope } from '../model/scope.js';
import { type Stage, STAGES } from '../model/stage.js';
import { SetupError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';

/** A tool's settings, merged with those of the tools that it extends. */
export interface ToolDefinition {
  name: string;
  adapter: 'rustc' | 'kani';
  program: string;
  flags: string[];
  env: Environment;
  toolchain?: string;
  maxEdition?: Edition;
  scope?: Scope;
  /** Installation advice, shown when the tool is missing. */
  install?: string;
}

/** A tool defined by one command per stage. `program` is only the compiler that builds its crates. */
export interface CustomDefinition extends Omit<ToolDefinition, 'adapter'> {
  adapter: 'custom';
  commands: Partial<Record<Stage, string[]>>;
  versionCommand?: string[];
  patterns: { crash?: string; unsupported?: string; panic?: string; diagnostic?: string };
  configFolder: string;
}

const CUSTOM_KEYS = [
  ...STAGES,
  'version',
  'crash-pattern',
  'unsupported-pattern',
  'panic-pattern',
  'diagnostic-pattern',
] as const;

const RUSTC: ToolDefinition = { name: 'rustc', adapter: 'rustc', program: 'rustc', flags: [], env: {} };

const BUILT_IN_TOOLS: readonly ToolDefinition[] = [
  RUSTC,
  { name: 'kani', adapter: 'kani', program: 'kani', flags: [], env: {} },
  {
    ...RUSTC,
    name: 'asan',
    flags: ['-Zsanitizer=address', '-Cdebuginfo=1'],
    // Leaking is safe in Rust, and books do it on purpose.
    env: { ASAN_OPTIONS: 'detect_leaks=0:allow_addr2line=1' },
  },
];

/** Every name that `--tool` takes, and that props may use as a prefix. */
export function toolNames(config: Config): string[] {
  return [...new Set([...BUILT_IN_TOOLS.map(({ name }) => name), ...Object.keys(config.tools)])];
}

/** Resolves a tool's definition. `extending` is the chain of `extends` so far, for detecting cycles. */
export function defineTool(
  name: string,
  config: Config,
  extending: readonly string[] = [],
): ToolDefinition | CustomDefinition {
  const builtIn = BUILT_IN_TOOLS.find((tool) => tool.name === name);
  const own = Object.hasOwn(config.tools, name) ? config.tools[name] : undefined;
  if (!own) return builtIn ?? unknownTool(name, config, extending.at(-1));
  if (extending.includes(name)) {
    throw new SetupError(`tools extend each other in a circle: ${[...extending, name].join(' → ')}`);
  }
  const parent = own.extends ?? name;
  const base = parent === name ? builtIn : defineTool(parent, config, [...extending, name]);
  if (base && base.adapter !== 'custom') {
    const misplaced = CUSTOM_KEYS.find((key) => own[key] !== undefined);
    if (!misplaced) return extend({ ...base, name }, own, config.folder);
    throw new SetupError(
      `\`tools.${name}.${misplaced}\` is for a tool with commands of its own, not one based on ${base.adapter}`,
    );
  }
  const blank: CustomDefinition = {
    ...RUSTC,
    adapter: 'custom',
    commands: {},
    patterns: {},
    configFolder: config.folder,
  };
  return withCommands(extend({ ...(base ?? blank), name }, own, config.folder), own);
}

function withCommands(base: CustomDefinition, own: ToolConfig): CustomDefinition {
  const commands = { ...base.commands };
  for (const stage of STAGES) if (own[stage]) commands[stage] = own[stage];
  if (Object.keys(commands).length === 0) {
    throw new SetupError(
      `\`tools.${base.name}\` needs \`extends\` with another tool, or a command for check, codegen or verify`,
    );
  }
  const needed = base.scope && lastStageIn(base.scope);
  if (needed && !commands[needed]) {
    throw new SetupError(
      `\`tools.${base.name}\` has the scope \`${base.scope}\`, so it needs a \`${needed}\` command`,
    );
  }
  const patterns = {
    crash: own['crash-pattern'] ?? base.patterns.crash,
    unsupported: own['unsupported-pattern'] ?? base.patterns.unsupported,
    panic: own['panic-pattern'] ?? base.patterns.panic,
    diagnostic: own['diagnostic-pattern'] ?? base.patterns.diagnostic,
  };
  return { ...base, commands, patterns, versionCommand: own.version ?? base.versionCommand };
}

function extend<Base extends Omit<ToolDefinition, 'adapter'>>(
  base: Base,
  own: ToolConfig,
  folder: string,
): Base {
  const { program = base.program, toolchain } = own;
  // By default, rustup would download a toolchain that is missing or misspelt.
  const rustup = toolchain !== undefined && { RUSTUP_TOOLCHAIN: toolchain, RUSTUP_AUTO_INSTALL: '0' };
  return {
    ...base,
    program: program.includes('/') ? resolve(folder, program) : program,
    flags: [...base.flags, ...(own.flags ?? [])],
    env: { ...base.env, ...rustup, ...own.env },
    toolchain: toolchain ?? base.toolchain,
    maxEdition: own['max-edition'] ?? base.maxEdition,
    scope: own.scope ?? base.scope,
    install: own.install ?? base.install,
  };
}

function unknownTool(name: string, config: Config, extender: string | undefined): never {
  const names = toolNames(config).filter((other) => other !== extender);
  const where = extender === undefined ? '' : `\`tools.${extender}.extends\`: `;
  const help = didYouMean(name, names) || `; the tools are ${names.join(', ')}`;
  throw new SetupError(`${where}no tool is named \`${name}\`${help}`);
}

/** The example's edition, capped at the tool's `max-edition`. */
export function editionFor({ maxEdition }: Pick<ToolDefinition, 'maxEdition'>, wanted: string): string {
  return maxEdition !== undefined && wanted > maxEdition ? maxEdition : wanted;
}
