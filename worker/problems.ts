// Errors as RFC 9457 problem details.
import { z } from "zod";
import { ERROR_STATUS, type ErrorCode, SpecstatError } from "../core/errors.ts";
import { StorageFault } from "./storage/faults.ts";

export const PROBLEM_TYPE = "application/problem+json";

export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().meta({ description: "Stable; test this.", examples: Object.keys(ERROR_STATUS) }),
  field: z.string().nullable().describe("The dotted path of the field at fault, if there is one."),
  detail: z.string().describe("What is wrong, and how to fix it."),
});

export function toProblem({ code, status, field, message }: SpecstatError): z.infer<typeof problemSchema> {
  const title = code[0].toUpperCase() + code.slice(1).replaceAll("-", " ");
  return { type: `urn:specstat:problem:${code}`, title, status, code, field: field ?? null, detail: message };
}

/** A refusal that passes with time. */
export class RetryLater extends SpecstatError {
  readonly seconds: number;

  constructor(cause: string, seconds: number) {
    super("rate-limited", undefined, `${cause} Send the request again in ${seconds} seconds.`);
    this.seconds = seconds;
  }
}

export function invalid(field: string | undefined, detail: string): SpecstatError {
  return new SpecstatError("invalid-request", field, detail);
}

/** What the caller is told of an error; undefined for a bug. */
export function refusalIn(error: Error): SpecstatError | undefined {
  if (error instanceof StorageFault) return error.refusal;
  return error instanceof SpecstatError ? error : undefined;
}

export const codeOf = (error: Error): ErrorCode => refusalIn(error)?.code ?? "internal-error";
