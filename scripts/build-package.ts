// Bundles the package into dist/, with its declarations. `dependencies` and "#kernels" stay as imports.
// Hono is bundled, since it runs on Node 20 but declares that it does not, which some installers refuse.
import { basename, dirname, join } from "node:path";
import { build, type Plugin } from "rolldown";
import { dts } from "rolldown-plugin-dts";
import manifest from "../package.json" with { type: "json" };
import { NOTICES_FILE, noticesFor } from "./notices.ts";

const LIBRARIES = {
  index: "core/index.ts",
  app: "worker/embedded.ts",
  client: "clients/typescript/index.ts",
  figures: "core/report/figures/index.ts",
};
const THREAD_URL = /new URL\("(\.[^"]+)\.ts", import\.meta\.url\)/g;

const packageOf = (specifier: string): string => /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
const isExternal = (specifier: string): boolean =>
  specifier === "#kernels" || specifier.startsWith("node:") || packageOf(specifier) in manifest.dependencies;

/** A module that a thread or a child process is started with becomes a file of its own. */
const threads: Plugin = {
  name: "threads",
  transform(code, id) {
    if (code.search(THREAD_URL) < 0) return undefined;
    return code.replaceAll(THREAD_URL, (_, path) => {
      const fileName = `${basename(path)}.js`;
      this.emitFile({ type: "chunk", id: join(dirname(id), `${path}.ts`), fileName });
      return `new URL("./${fileName}", import.meta.url)`;
    });
  },
};

const versionOnly: Plugin = {
  name: "version-only",
  load: (id) => (id === join(process.cwd(), "package.json") ? JSON.stringify({ version: manifest.version }) : null),
};

const notices: Plugin = {
  name: "notices",
  generateBundle(_, bundle) {
    const modules = Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
    this.emitFile({ type: "asset", fileName: NOTICES_FILE, source: noticesFor(modules) });
  },
};

// Every chunk is directly in dist/, so a path from `import.meta.url` means the same in each.
await build({
  input: { ...LIBRARIES, cli: "cli/main.ts" },
  platform: "neutral",
  resolve: { mainFields: ["module", "main"] },
  external: isExternal,
  transform: { target: "node20" },
  plugins: [threads, versionOnly, notices],
  checks: { pluginTimings: false },
  output: { dir: "dist", cleanDir: true },
});

await build({
  input: LIBRARIES,
  // No public type uses Hono's. Reading them would bring in their additions to zod's, which users share.
  external: (specifier) => isExternal(specifier) || /^@?hono(\/|$)/.test(specifier),
  treeshake: { moduleSideEffects: false },
  plugins: [dts({ dtsOnly: true, generator: "tsgo", logger: { ...console, info() {}, warn() {} } })],
  checks: { pluginTimings: false },
  output: { dir: "dist" },
});
