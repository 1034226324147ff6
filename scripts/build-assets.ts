// Fills public/, the Worker's static assets: the dashboard, and what it and /docs need, so that no page needs a CDN.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build } from "esbuild";
import { NOTICES_FILE, noticesFor } from "./notices.ts";

const SWAGGER = ["swagger-ui-bundle.js", "swagger-ui-bundle.js.LICENSE.txt", "swagger-ui.css"];
const BUNDLES = "public/dashboard";

/** From a path under public/ to its source. */
const COPIED = new Map([
  ...SWAGGER.map((file) => [`vendor/${file}`, `node_modules/swagger-ui-dist/${file}`] as const),
  ["index.html", "dashboard/index.html"],
  ["_headers", "dashboard/_headers"],
  ["dashboard/icon.svg", "dashboard/icon.svg"],
  ...["examples/grip.edf", "examples/scalp.edf"].map((path) => [path, path] as const),
]);

const { outputFiles, metafile } = await build({
  entryPoints: ["dashboard/main.tsx", "dashboard/style.css"],
  outdir: BUNDLES,
  bundle: true,
  splitting: true,
  format: "esm",
  target: ["chrome111", "firefox121", "safari16.4"],
  minify: true,
  metafile: true,
  write: false,
});

const assets = new Map<string, Uint8Array>([
  ...[...COPIED].map(([path, source]) => [resolve("public", path), readFileSync(source)] as const),
  ...outputFiles.map(({ path, contents }) => [path, contents] as const),
  [resolve(BUNDLES, NOTICES_FILE), Buffer.from(noticesFor(Object.keys(metafile.inputs)))],
]);

for (const [target, bytes] of assets) {
  // Writing a file reloads every running server, so one that has not changed is left alone.
  if (existsSync(target) && readFileSync(target).equals(bytes)) continue;
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, bytes);
}

// A chunk is named for its content, so those of earlier builds would pile up.
for (const name of readdirSync(BUNDLES)) if (!assets.has(resolve(BUNDLES, name))) rmSync(resolve(BUNDLES, name));
