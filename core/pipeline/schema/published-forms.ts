import { z } from "zod";

/** The options with a value that asks for a paper's own form of a test, which keeps its published number. */
export const PUBLISHED_FORM = z.registry<{ value: string | boolean }>();

export function asksForPublishedForm(options: z.ZodRawShape, request: object): boolean {
  return Object.entries(request).some(
    ([name, value]) =>
      name in options && PUBLISHED_FORM.has(options[name]) && PUBLISHED_FORM.get(options[name])?.value === value,
  );
}
