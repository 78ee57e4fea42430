export type ErrorCode =
  | 'not_bcull'
  | 'newer_version'
  | 'truncated'
  | 'corrupt'
  | 'out_of_memory'
  | 'invalid_argument'
  | 'mismatch'
  | 'unsupported';

/** What every call throws. The message names the cause, and the module stays usable. */
export class BackcullError extends Error {
  override readonly name = 'BackcullError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** @internal */
export function requireArgument(condition: boolean, message: string): asserts condition {
  if (!condition) throw new BackcullError('invalid_argument', message);
}

/** @internal */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
