import { expect, test } from "vitest";
import { folderWith } from "../cli/command-line.ts";
import { range, recordingText } from "../subjects/people.ts";
import { form } from "../worker/test-app.ts";
import { api, card, choose, downloaded, drawnWidth, field, press, sentenceIn, withChromium } from "./chromium.ts";

const open = withChromium();
const ids = range(8).map((s) => `sub-0${s}`);
const files = [
  ...ids.flatMap((id) =>
    ["closed", "open"].map(
      (task) => new File([recordingText(id + task, { rhythm: +(task === "closed") })], `${id}_task-${task}_eeg.csv`),
    ),
  ),
  new File([`participant_id\tage\n${ids.map((id, s) => `${id}\t${20 + s * s}`).join("\n")}`], "participants.tsv"),
];
const request = { conditions: ["closed", "open"], channels: "all", epochs: { seconds: 2 } };
const direct = (path, json) =>
  api("POST", `/v1/subjects/${path}`, form(["request", JSON.stringify(json)], ...files.map((file) => ["file", file])));

test("a study's files and a design give the direct call's sentence, and its table can be dropped in again", async () => {
  const page = await open("/#/study");
  await choose(page, files, "Choose a study's files");
  await page.getByText("8 subjects, in 16 recordings").waitFor();
  await press(page, "Analyse");
  expect(await sentenceIn(page)).toBe((await direct("t", request)).body.sentence);
  expect(await drawnWidth(card(page, "Result").getByRole("img"))).toBeGreaterThan(300);

  await card(page, "Whole study").getByLabel("Method", { exact: true }).selectOption("subjects/estimate");
  await press(page, "Analyse");
  await card(page, "Result").getByText("subjects/estimate").waitFor();
  const table = await downloaded(page, card(page, "Result"), "CSV");
  expect(table).toBe((await direct("estimate?format=csv", request)).text);

  await choose(page, [new File([table], "values.csv")], "Choose a study's files");
  await page.getByText("8 subjects; values.csv").waitFor();
  await card(page, "Whole study").getByLabel("Method", { exact: true }).selectOption("subjects/t");
  await field(page, "effect").selectOption("age");
  await press(page, "Analyse");
  expect(await sentenceIn(page)).toContain("related to age");
});

test("a study that is too large to send is stored, and runs as a job", async () => {
  const page = await open("/#/study");
  // Blank lines make three of the recordings large.
  const padding = (i) => `\n${" ".repeat(999)}`.repeat(i > 0 && i < 4 ? 11_500 : 0);
  const texts = await Promise.all(files.map(async (file, i) => [file.name, (await file.text()) + padding(i)]));
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Choose a BIDS folder")]);
  await chooser.setFiles(folderWith(Object.fromEntries(texts))());
  await press(page, "Store the recordings and run a job");
  await page.waitForURL(/#\/jobs\/job_/);
  const path = `/v1/jobs/${page.url().split("/").at(-1)}`;
  await expect.poll(async () => (await api("GET", path)).body.status, { timeout: 60_000 }).toBe("done");
  expect((await api("GET", `${path}/result`)).body.results[0].p).toEqual((await direct("t", request)).body.p);
  await api("DELETE", path);
  for (const { id } of (await api("GET", "/v1/recordings")).body.recordings)
    await api("DELETE", `/v1/recordings/${id}`);
});
