// Draws a spec as SVG, with no canvas and no generated code: a Worker has neither.
import type { Loader, Scene } from "vega";
import { type Budget, UNLIMITED } from "../../budget.ts";
import type { Spec } from "./page.ts";
import { plain, textWidth } from "./text.ts";

export interface FigureOptions {
  /** Limits on memory and work. There are none by default. */
  budget?: Budget;
}

interface Nested {
  data?: { values?: unknown[] };
  layer?: Nested[];
  vconcat?: Nested[];
  hconcat?: Nested[];
}

export const LIBRARY = { bytes: 12 * 2 ** 20, operations: 5e8 };
const LAYER = { bytes: 120_000, operations: 1e7 };
const ROW = { bytes: 1200, operations: 50_000 };

function costOf(view: Nested, kind: "bytes" | "operations"): number {
  const own = view.data?.values ? LAYER[kind] + ROW[kind] * view.data.values.length : 0;
  return (view.layer ?? view.vconcat ?? view.hconcat ?? []).reduce((total, part) => total + costOf(part, kind), own);
}

const refuse = (): Promise<never> => Promise.reject(new Error("A figure holds its own data."));
const NO_LOADING: Loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };

/** Vega links only to an image that it has decoded, which takes a canvas. */
function linkImages(scene: { url?: string; image?: object; items?: object[] }): void {
  if (scene.url) scene.image = { url: scene.url, src: scene.url };
  for (const item of scene.items ?? []) linkImages(item);
}

const escaped = (text: string): string => plain(text, 2000).replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export async function toSvg(spec: Spec, { budget = UNLIMITED }: FigureOptions = {}): Promise<string> {
  const [bytes, operations] = (["bytes", "operations"] as const).map(
    (kind) => LIBRARY[kind] + costOf(spec as Nested, kind),
  );
  budget.spend({ bytes, operations }, "Draw fewer groups or frequencies, or ask for format=vega-lite and draw that.");
  const [vega, { compile }, { expressionInterpreter }] = await Promise.all([
    import("vega"),
    import("vega-lite"),
    import("vega-interpreter"),
  ]);
  if (typeof document === "undefined") {
    // Vega's own guess without a canvas is half as wide again as the text, which leaves wide margins.
    const { textMetrics } = vega as unknown as { textMetrics: object };
    const width = (item: { fontSize?: number; fontWeight?: string }, text: unknown): number =>
      textWidth(String(text ?? ""), item.fontSize) * (item.fontWeight === "bold" ? 1.08 : 1);
    Object.assign(textMetrics, { width });
  }
  const runtime = vega.parse(compile(spec).spec, undefined, { ast: true });
  const view = new vega.View(runtime, { renderer: "none", expr: expressionInterpreter, loader: NO_LOADING });
  const failures: unknown[] = [];
  // Vega would log a failure and go on to draw half a figure.
  Object.assign(view, { error: (failure: unknown) => failures.push(failure) });
  await view.runAsync();
  linkImages((view.scenegraph() as unknown as { root: Scene }).root);
  const svg = await view.toSVG();
  view.finalize();
  if (failures.length > 0) throw failures[0];
  const title = [(spec.title as { text?: string[] } | undefined)?.text ?? []].flat().join(" ");
  const words = `<title>${escaped(title)}</title><desc>${escaped(spec.description ?? "")}</desc>`;
  return svg.replace(/^<svg([^>]*)>/, (_, attributes) => `<svg${attributes} role="img">${words}`);
}
