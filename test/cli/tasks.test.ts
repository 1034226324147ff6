// Runs the command of each page in docs/tasks as written.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT, specstat } from "./command-line.ts";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8").replaceAll("\r\n", "\n");
const box = (page, language) => new RegExp(`^\`\`\`${language}\\n(.*?)\\n\`\`\``, "ms").exec(page)[1];
const oneLine = (text) => text.replaceAll("\\\n", " ").replace(/\s+/g, " ");
/** The description, which is the answer's sentence, and every title, label and tick. */
const wordsOf = (svg) => [...svg.matchAll(/>([^<]+)<\/(?:desc|text|tspan)>/g)].map(([, words]) => words);

test.each(readdirSync(join(ROOT, "docs", "tasks")))("%s shows what its command gives", async (name) => {
  const page = read("docs", "tasks", name);
  const [, ...args] = [...oneLine(box(page, "sh")).matchAll(/"([^"]*)"|\S+/g)].map(([all, quoted]) => quoted ?? all);
  const figure = args.pop();
  const drawn = folderWith()(figure);
  const { out, err, code } = await specstat([
    ...args.map((arg) => (arg.startsWith("examples/") ? join(ROOT, arg) : arg)),
    drawn,
  ]);
  expect(code, err).toBe(0);
  expect(out).toContain(oneLine(box(page, "text")));

  expect(page).toContain(`](../figures/${figure})`);
  const committed = wordsOf(read("docs", "figures", figure));
  expect(committed[0]).toContain(box(page, "text").slice(0, 60));
  expect(committed, "Run the page's command, and put its figure in docs/figures.").toEqual(
    wordsOf(readFileSync(drawn, "utf8")),
  );
  for (const language of ["python", "r"]) expect(box(page, language).split("\n").length).toBeLessThanOrEqual(5);
});

test("the README's scalp map is that of the task's page", () => {
  const [readme, page] = [read("README.md"), read("docs", "tasks", "scalp-map.md")];
  expect(readme).toContain(box(page, "sh").replace("specstat", "node dist/cli.js"));
  expect(box(page, "text")).toContain(box(readme, "text"));
});
