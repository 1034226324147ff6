// A figure as a PNG. The renderer is WebAssembly and brings its own font, so every machine gives the same picture.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

/** Dots to a pixel, as in the figure's own maps: 288 an inch. A very large figure gets fewer. */
const [DOTS, MOST_DOTS] = [3, 24e6];
/** Arimo has the widths of Arial and Helvetica, by which the text was laid out. */
const FONTS = ["400Regular", "700Bold"].map((weight) => `@expo-google-fonts/arimo/${weight}/Arimo_${weight}.ttf`);

async function load(): Promise<{ resvg: typeof import("@resvg/resvg-wasm"); fontBuffers: Uint8Array[] }> {
  const { resolve } = createRequire(import.meta.url);
  const [wasm, ...fontBuffers] = await Promise.all(
    ["@resvg/resvg-wasm/index_bg.wasm", ...FONTS].map((name) => readFile(resolve(name))),
  );
  const resvg = await import("@resvg/resvg-wasm");
  await resvg.initWasm(wasm);
  return { resvg, fontBuffers };
}

let loaded: ReturnType<typeof load> | undefined;

export async function toPng(svg: string): Promise<Uint8Array<ArrayBuffer>> {
  loaded ??= load();
  const { resvg, fontBuffers } = await loaded;
  const [width, height] = (/viewBox="0 0 (\S+) (\S+)"/.exec(svg) ?? []).slice(1).map(Number);
  const fitTo = { mode: "zoom", value: Math.min(DOTS, Math.sqrt(MOST_DOTS / (width * height))) } as const;
  const drawing = new resvg.Resvg(svg, {
    fitTo,
    font: { fontBuffers, defaultFontFamily: "Arimo", sansSerifFamily: "Arimo" },
  });
  const picture = drawing.render();
  try {
    return picture.asPng().slice();
  } finally {
    picture.free();
    drawing.free();
  }
}
