import { globSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(root + path, "utf8");
const filesIn = (pattern) => globSync(pattern, { cwd: root }).map((path) => path.replaceAll("\\", "/"));
const quotedIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map((match) => match[1]);

/** The table in the manual is the rule. */
const layers = read("docs/architecture.md")
  .split("\n")
  .filter((line) => /^\| `(core|simulations|worker|clients|dashboard|cli)\b/.test(line))
  .map((line) => line.split("|"))
  .map((cells) => ({ folder: quotedIn(cells[1])[0], allowed: quotedIn(cells[3]) }));

const OPEN_TO_ALL = ["core/errors.ts", "core/budget.ts", "core/suggestions.ts", "package.json"];

function importsIn(folder) {
  return filesIn(`${folder}/**/*.{ts,tsx}`).flatMap((file) =>
    [...read(file).matchAll(/(?:from|import)\s*\(?"([^"\s]+)"/g)].map(([, name]) => ({
      file,
      isOwn: name.startsWith("."),
      target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
    })),
  );
}

test("every folder of core is in the table", () => {
  const folders = new Set(filesIn("core/*/**/*.ts").map((path) => path.split("/").slice(0, 2).join("/")));
  expect(layers.map(({ folder }) => folder)).toEqual(
    expect.arrayContaining([...folders, "simulations", "worker", "clients", "dashboard", "cli"]),
  );
});

test.each(layers)("$folder imports only from $allowed", ({ folder, allowed }) => {
  const isAllowed = (target) =>
    OPEN_TO_ALL.includes(target) || [folder, ...allowed].some((own) => target.startsWith(`${own}/`));
  const imports = importsIn(folder).filter(({ isOwn }) => isOwn);
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter(({ target }) => !isAllowed(target))).toEqual([]);
});

test("core uses nothing of Node's or Cloudflare's", () => {
  expect(importsIn("core").filter(({ target }) => /^(node|cloudflare):/.test(target))).toEqual([]);
});

test("the signal generators share no code with the methods", () => {
  expect(importsIn("simulations/generators").filter(({ target }) => target.startsWith("core/"))).toEqual([]);
});
