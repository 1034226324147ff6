import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { ERROR_STATUS } from "../core/errors.ts";
import { methods } from "../core/index.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const pages = ["README.md", ...globSync("docs/**/*.md", { cwd: root })];
const unmentioned = (names, text) => [...new Set(names)].filter((name) => !text.includes(`\`${name}\``));

test.each(pages)("the links in %s lead to files", (page) => {
  const links = [...read(page).matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)].map((match) => match[1]);
  expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
});

test("every error code is explained", () => {
  expect(unmentioned(Object.keys(ERROR_STATUS), read("docs/errors-and-warnings.md"))).toEqual([]);
});

test("every warning that an analysis can raise is explained", () => {
  const codes = globSync("core/**/*.ts", { cwd: root }).flatMap((file) =>
    [...read(file).matchAll(/code: "([a-z-]+)"/g)].map((match) => match[1]),
  );
  expect(codes.length).toBeGreaterThan(30);
  expect(unmentioned(codes, read("docs/errors-and-warnings.md") + read("docs/files.md"))).toEqual([]);
});

test("every request field of every method is explained", () => {
  const fields = methods.flatMap(({ request }) => Object.keys(request.shape));
  const manual = ["requests", "methods", "many-tests", "subjects", "files", "channels"]
    .map((page) => read(`docs/${page}.md`))
    .join("");
  expect([...new Set(fields)].filter((field) => !new RegExp(`\`${field}[\`:.]`).test(manual))).toEqual([]);
});
