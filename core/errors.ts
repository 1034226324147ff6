/** Every error code, with the HTTP status that carries it. */
export const ERROR_STATUS = {
  "invalid-request": 400,
  unauthorised: 401,
  forbidden: 403,
  "not-found": 404,
  "method-not-allowed": 405,
  conflict: 409,
  "too-large": 413,
  "too-few-epochs": 422,
  "too-few-subjects": 422,
  "too-few-tests": 422,
  "shape-mismatch": 422,
  "flat-signal": 422,
  "degenerate-data": 422,
  "frequency-out-of-range": 422,
  "unknown-channel": 422,
  "unknown-event": 422,
  "unreadable-file": 422,
  "dependent-epochs": 422,
  "unmatched-pairs": 422,
  "no-surrogate": 422,
  "rate-limited": 429,
  "internal-error": 500,
  "storage-damaged": 500,
  "not-configured": 503,
  "storage-unavailable": 503,
  "storage-full": 507,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** A fault that the caller can mend. `field` is a dotted path into the request; the message says how to fix it. */
export class SpecstatError extends Error {
  override readonly name = "SpecstatError";
  readonly code: ErrorCode;
  readonly field: string | undefined;

  constructor(code: ErrorCode, field: string | undefined, message: string) {
    super(message);
    this.code = code;
    this.field = field;
  }

  get status(): (typeof ERROR_STATUS)[ErrorCode] {
    return ERROR_STATUS[this.code];
  }
}

export function refuse(field: string, detail: string): never {
  throw new SpecstatError("invalid-request", field, detail);
}

/** Something that may mislead in this request, and what to do instead. */
export interface Warning {
  code: string;
  message: string;
}
