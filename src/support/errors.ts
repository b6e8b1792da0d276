/** bookrunner cannot run as asked. The message is complete and is shown without a stack trace. */
export class SetupError extends Error {
  override name = 'SetupError';
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
