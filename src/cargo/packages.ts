import type { Environment } from '../config/environment.js';
import { once } from '../support/collections.js';
import { type Build, type BuildContext, buildPackage } from './build/build.js';
import { Cargo, type CargoSettings, type Workspace } from './cargo.js';
import type { CrateCompiler, PackageRequest } from './crates.js';

interface PackagesContext extends BuildContext, CargoSettings {
  /** The variables of every book. */
  env: Environment;
  /** The default tool's compiler, for questions to Cargo that do not depend on the tool. */
  defaultCompiler: (env: Environment) => Promise<CrateCompiler>;
}

/** The packages of one run. Cargo is asked each thing once, whether a book or a tool wants to know. */
export class Packages {
  private readonly workspaces = new Map<string, Promise<Workspace>>();
  private readonly builds = new Map<string, Promise<Build>>();

  constructor(private readonly context: PackagesContext) {}

  /** The user's flags for Cargo. */
  get flags(): readonly string[] {
    return this.context.flags;
  }

  /** Builds nothing. Throws a `SetupError` if Cargo cannot read the manifest. */
  workspace(request: PackageRequest): Promise<Workspace> {
    return once(this.workspaces, request.manifest, async () => (await this.cargo(request)).workspace());
  }

  /** Throws a `SetupError` if Cargo cannot even begin. Code that does not compile is part of the result. */
  async build(request: PackageRequest, compilerWith?: (env: Environment) => CrateCompiler): Promise<Build> {
    const [cargo, workspace] = await Promise.all([
      this.cargo(request, compilerWith),
      this.workspace(request),
    ]);
    return once(
      this.builds,
      JSON.stringify([request.manifest, request.members, request.featureFlags, request.env, cargo.compiler]),
      () => buildPackage(cargo, workspace, request, this.context),
    );
  }

  private async cargo(
    request: PackageRequest,
    compilerWith?: (env: Environment) => CrateCompiler,
  ): Promise<Cargo> {
    const env = { ...request.env, ...this.context.env };
    return new Cargo(
      request.manifest,
      await (compilerWith ?? this.context.defaultCompiler)(env),
      this.context,
    );
  }
}
