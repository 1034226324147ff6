import { z } from "zod";
import type { Budget } from "../budget.ts";
import type { Warning } from "../errors.ts";
import type { Description, Method } from "./method.ts";
import { type Columns, columnSchemas, envelope } from "./schema/answer.ts";
import { fields } from "./schema/fields.ts";
import type { Parsed } from "./schema/request.ts";
import { settingsOf } from "./settings.ts";

/** A method that takes plain numbers rather than signals. */
export function defineUtility<
  const Id extends string,
  Options extends z.ZodRawShape,
  Own extends z.ZodRawShape,
  Whole extends z.ZodRawShape = Record<never, never>,
>(
  declared: Description<Id> & {
    options: Options;
    columns: Own;
    /** One value for the whole answer. */
    fields?: Whole;
    example: Record<string, unknown>;
    compute(
      request: Parsed<Options>,
      budget: Budget,
      warnings: Warning[],
    ): Columns<Own> & NoInfer<{ [Name in keyof Whole]: z.output<Whole[Name]> }>;
  },
): Method<Id, z.input<z.ZodObject<Options>>, Parsed<typeof envelope & Whole> & Columns<Own>> {
  const { id, summary, source, assumes, options, columns, example } = declared;
  const method: Method = {
    id,
    kind: "utility",
    summary,
    source,
    assumptions: assumes,
    request: fields(options),
    response: z.strictObject({ ...envelope, ...columnSchemas(columns), ...declared.fields }),
    example,
    layout: { columns: Object.keys(columns), groupColumns: [] },
    answer(request: Parsed<Options>, { budget }) {
      const warnings: Warning[] = [];
      return {
        method: id,
        settings: settingsOf(request, {}),
        ...declared.compute(request, budget, warnings),
        warnings,
      };
    },
  };
  return method as never;
}
