// The forms that an answer can take. A new one is an entry in a route's table of formats.
import { accepts } from "hono/accepts";
import { z } from "zod";
import type { Budget } from "../core/budget.ts";
import { type Spec, toSvg } from "../core/report/figures/index.ts";
import { reserveFigure, type SplitBudget } from "../core/report/figures/reservation.ts";
import { quoted, suggestion } from "../core/suggestions.ts";
import type { AppContext } from "./context.ts";
import { invalid } from "./problems.ts";

type Rendered = string | ReadableStream<Uint8Array>;

export interface Format<Result> {
  mediaType: string;
  render(result: Result): Rendered | Promise<Rendered>;
  /** For a format that needs memory or work of its own. */
  reserve?(budget: Budget): SplitBudget;
}

/** By the name that `?format=` takes. The first is the default. */
export type Formats<Result> = Record<string, Format<Result>>;

/** A result's figure, drawn or as a spec. */
export function figureFormats<Result extends { budget?: Budget }>(
  figure: (result: Result) => Spec | Promise<Spec>,
): Formats<Result> {
  return {
    svg: {
      mediaType: "image/svg+xml",
      render: async (result) => toSvg(await figure(result), { budget: result.budget }),
      reserve: (budget) => reserveFigure(budget, true),
    },
    "vega-lite": {
      mediaType: "application/vnd.vegalite.v6+json",
      render: async (result) => JSON.stringify(await figure(result)),
      reserve: (budget) => reserveFigure(budget, false),
    },
  };
}

/** Each piece of text is made when the reader wants it. A fault breaks the stream off, so that it cannot pass for whole. */
export function streamOf(texts: AsyncGenerator<string, void> | Generator<string, void>): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await texts.next();
      if (done) controller.close();
      else controller.enqueue(encoder.encode(value));
    },
    cancel: async () => void (await texts.return()),
  });
}

export const PNG_TYPE = "image/png";

/** Whatever can be had as SVG can be had as PNG too, from a server that has a renderer. */
const namesOf = (formats: Formats<never>): string[] => [...Object.keys(formats), ...(formats.svg ? ["png"] : [])];

export function formatQuery(formats: Formats<never>): z.ZodObject {
  return z.object({ format: z.enum(namesOf(formats)).optional().describe("In place of the Accept header.") });
}

/** Does the work and answers. What the format needs is set aside first, and `forFigure` is the budget to draw on. */
export type Respond<Result> = (work: (budget: Budget, forFigure: Budget) => Promise<Result>) => Promise<Response>;

/** Picks the format before any work is done, and gives the function that answers in it. */
export function negotiate<Result>(c: AppContext, formats: Formats<Result>): Respond<Result> {
  const names = namesOf(formats);
  const stray = Object.keys(c.req.query()).find((name) => name !== "format");
  if (stray !== undefined) throw invalid(stray, `The URL takes only "format". Put ${quoted(stray)} in the body.`);
  const { toPng } = c.var;
  const supports = [
    ...Object.values(formats).map(({ mediaType }) => mediaType),
    ...(formats.svg && toPng ? [PNG_TYPE] : []),
  ];
  const accepted = accepts(c, { header: "Accept", supports, default: supports[0] });
  const name = c.req.query("format") ?? names[supports.indexOf(accepted)];
  if (!names.includes(name)) throw invalid("format", `There is no format ${quoted(name)}. ${suggestion(name, names)}`);
  if (name === "png" && !toPng)
    throw invalid("format", 'This server cannot make a PNG. Ask for "svg", or use "specstat serve" or "specstat run".');
  const { mediaType, render, reserve } = formats[name === "png" ? "svg" : name];
  const type = mediaType.startsWith("text/") ? `${mediaType}; charset=utf-8` : mediaType;
  return (work) =>
    c.var.share.attempt(async (budget) => {
      const { forAnalysis = budget, forFigure = budget } = reserve?.(budget) ?? {};
      const body = await render(await work(forAnalysis, forFigure));
      if (name === "png" && toPng)
        return c.body(await toPng(body as string), 200, { "Content-Type": PNG_TYPE, Vary: "Accept" });
      return c.body(body, 200, { "Content-Type": type, Vary: "Accept" });
    });
}
