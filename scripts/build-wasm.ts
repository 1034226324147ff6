// Compiles each AssemblyScript file in assembly/ and writes the two loaders behind the "#kernels" import.
// Workers refuse to compile bytes at run time, so they import the files; everything else gets them inline.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort=", "--memoryBase", "8"];
const names = readdirSync("assembly")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length));

mkdirSync("wasm", { recursive: true });
for (const name of names) {
  const { error, stderr } = await asc.main([`assembly/${name}.ts`, "-o", `wasm/${name}.wasm`, ...FLAGS]);
  if (error) throw new Error(`assembly/${name}.ts: ${stderr.toString()}`);
}

const imported = names.map((name) => `export { default as ${name} } from "./${name}.wasm";\n`);
const inlined = names.map(
  (name) => `export const ${name} = compile("${readFileSync(`wasm/${name}.wasm`).toString("base64")}");\n`,
);
const compile =
  "const compile = (text) => new WebAssembly.Module(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)));\n";
writeFileSync("wasm/kernels.workerd.js", imported.join(""));
writeFileSync("wasm/kernels.inline.js", compile + inlined.join(""));
