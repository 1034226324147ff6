import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { brainVisionFiles, edfFile } from "../worker/sample-files.ts";
import { form } from "../worker/test-app.ts";
import {
  analyseExample,
  api,
  card,
  choose,
  downloaded,
  drawnWidth,
  EXAMPLE,
  field,
  overflowOf,
  PHONE,
  press,
  sentenceIn,
  withChromium,
} from "./chromium.ts";

const open = withChromium();
const GRID = { epochs: { seconds: 1 }, frequencies: { min: 2, max: 45 } };
const GRIP = { x: "C3", y: "FDI", rectify: ["y"], ...GRID };

const direct = (path, request, files = [EXAMPLE]) =>
  api("POST", `/v1/${path}`, form(["request", JSON.stringify(request)], ...files.map((file) => ["file", file])));

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "specstat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("an uploaded file gives the figure, sentence and table of a direct call, and is not stored", async () => {
  const page = await open();
  await choose(page, [EXAMPLE]);
  await page.getByText("grip × 50").waitFor();
  await page.getByLabel("Did the coupling change?").check();
  await press(page, "Analyse");
  expect(await page.getByRole("alert").textContent()).toBe("Choose the channel to analyse.");
  await field(page, "x.channel").selectOption("C3");
  await field(page, "y.channel").selectOption("FDI");
  await press(page, "Analyse");

  const groups = ["rest", "grip"].map((event) => ({ label: event, epochs: { event } }));
  const [path, request] = ["coherence-difference/spatial-rank", { x: "C3", y: "FDI", groups, ...GRID }];
  const result = card(page, "Result");
  expect(await sentenceIn(page)).toBe((await direct(path, request)).body.sentence);
  expect(await drawnWidth(result.getByRole("img"))).toBeGreaterThan(300);
  expect(await downloaded(page, result, "CSV")).toBe((await direct(`${path}?format=csv`, request)).text);
  expect(await downloaded(page, result, "SVG")).toMatch(/^<svg.*C3 and FDI/s);
  expect((await api("GET", "/v1/recordings")).body.recordings).toEqual([]);
});

test("two clicks find the example's beta coupling; one more compares, and one calibrates", async () => {
  const page = await open();
  await analyseExample(page);
  const { regions } = JSON.parse(await downloaded(page, card(page, "Result"), "JSON"));
  expect(regions.some(({ fromHz, toHz }) => fromHz < 21 && toHz > 21)).toBe(true);

  await press(page, "Calibrate on these data");
  const calibration = JSON.parse(await downloaded(page, card(page, "Calibration"), "JSON"));
  expect(calibration).toMatchObject({ method: "coherence/spatial-signed-rank", n: [150] });
  expect(await card(page, "Calibration").locator("dd").first().textContent()).toContain(
    `${(100 * calibration.rejectionRate).toFixed(1)}% ● ${calibration.verdict}`,
  );
  expect(await drawnWidth(card(page, "Calibration").getByRole("img"))).toBeGreaterThan(300);

  await press(page, "Compare with the parametric test");
  const { sentence, warnings } = (await direct("coherence/parametric", GRIP)).body;
  expect(await sentenceIn(page, "Parametric test")).toBe(sentence);
  expect(await card(page, "Parametric test").textContent()).toContain(warnings[0].message);
});

test("a result says when the settings have moved on", async () => {
  const page = await open();
  await analyseExample(page);
  const notice = page.getByText("The settings have changed");
  expect(await notice.count()).toBe(0);
  await field(page, "frequencies.max").fill("30");
  await notice.waitFor();
  await field(page, "frequencies.max").fill("45");
  await notice.waitFor({ state: "detached" });
});

test.each([
  ["frequencies.min", "200", /Hz/],
  ["epochs.overlap", "half", /number/],
  ["y.reference", "Cz", /"Cz"/],
])("an error in %s appears beside that field, which opens and takes the focus", async (path, text, message) => {
  const page = await open();
  await press(page, "Use the example");
  const input = field(page, path);
  const fold = page.locator("details", { has: input });
  await input.waitFor({ state: "attached" });
  const toggle = async () => (await fold.count()) > 0 && fold.locator("summary").click();
  await toggle();
  await input.fill(text);
  await toggle();
  await press(page, "Analyse");
  expect(await page.getByRole("alert").textContent()).toMatch(message);
  expect(await page.getByRole("alert").getAttribute("id")).toBe(await input.getAttribute("aria-describedby"));
  await expect.poll(() => page.evaluate(() => document.activeElement.name)).toBe(path);
});

test("a file that cannot be read is explained", async () => {
  const page = await open();
  const cut = new File([EXAMPLE.slice(0, 300)], "cut.edf");
  await choose(page, [cut]);
  expect(await page.getByRole("alert").textContent()).toBe((await direct("inspect", {}, [cut])).body.detail);
});

test("the files of a BrainVision recording can be dropped together", async () => {
  const page = await open();
  const files = await Promise.all(brainVisionFiles(8).map(async (file) => [file.name, [...(await file.bytes())]]));
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of files) transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, files);
  await page.getByText("Drop recordings here").dispatchEvent("drop", { dataTransfer });
  await page.getByLabel("Method", { exact: true }).selectOption("power/estimate");
  await field(page, "x.channel").selectOption({ index: 1 });
  await press(page, "Analyse");
  expect(await sentenceIn(page)).toContain("n = 8.");
});

test("two recordings chosen together become the two conditions, or are pooled", async () => {
  const page = await open();
  await page.getByLabel("Did power change?").check();
  await choose(page, [edfFile(12), ...brainVisionFiles(9)]);
  await field(page, "x.channel").selectOption({ index: 1 });
  await press(page, "Analyse");
  expect(await sentenceIn(page)).toContain("12 and 9");

  await choose(page, [new File([edfFile(5)], "more.edf")], "Add recordings");
  await page.getByLabel("Is there an oscillation?").check();
  await page.getByLabel("Method", { exact: true }).selectOption("power/estimate");
  await page.getByLabel("more.edf", { exact: true }).check();
  await press(page, "Analyse");
  await expect.poll(() => sentenceIn(page)).toContain("n = 17.");
});

test.each([
  ["Scalp map example", "power-difference/mann-whitney", /largest at O[12]/],
  ["ERD example", "power-difference/baseline", /largest at C3/],
])("the %s is computed once, for its figure, its table and a second press", async (button, method, peak) => {
  const page = await open();
  const sent = [];
  page.on("request", (request) => request.url().includes(method) && sent.push(request));
  await press(page, button);
  await press(page, "Analyse");
  const result = card(page, "Result");
  expect(await downloaded(page, result, "SVG")).toMatch(peak);
  expect(await downloaded(page, result, "CSV")).toMatch(/^channel,frequency.*\r\nFp1,/);
  expect(await downloaded(page, result, "PNG")).toMatch(/^.PNG/);
  expect(await result.textContent()).toContain("Channels analysed: Fp1, Fp2, F7");
  await press(page, "Analyse");
  await sentenceIn(page);
  expect(sent).toHaveLength(1);
});

test("a table of coefficients goes to the steady-state test, grouped and paired", async () => {
  const rows = [1, 2, 3, 4, 5, 6].flatMap((i) => [
    `${i},on,${3 + Math.sin(i)},${Math.cos(2 * i)}`,
    `${i},off,${Math.cos(i)},${Math.sin(3 * i)}`,
  ]);
  const table = new File([["subject,light,re,im", ...rows].join("\n")], "responses.csv");
  const page = await open();
  await choose(page, [table]);
  await field(page, "pairBy").waitFor();
  await press(page, "Analyse");
  const request = { x: { re: "re", im: "im" }, groupBy: "light", pairBy: "subject" };
  expect(await sentenceIn(page)).toBe((await direct("steady-state/auto", request, [table])).body.sentence);
  expect(await drawnWidth(card(page, "Result").getByRole("img"))).toBeGreaterThan(200);
});

test("awkward names stay text on the page, and survive in the copied curl", async () => {
  const [name, fileName] = ["<b>it's</b> $HOME `a` & \\", "it's $a; b,c.tsv"];
  const text = [`time\t${name}`, ...Array.from({ length: 1000 }, (_, t) => `${t / 100}\t${Math.sin(t * t)}`)].join(
    "\n",
  );
  const page = await open();
  await choose(page, [new File([text], fileName)]);
  await press(page, "Analyse");
  const sentence = await sentenceIn(page);
  expect(await page.locator(".chip").allTextContents()).toContain(name);
  expect(await page.locator("b").count()).toBe(0);
  expect(await drawnWidth(card(page, "Result").getByRole("img"))).toBeGreaterThan(300);

  await press(page, "Copy");
  await page.getByText("Copied.").waitFor();
  const cwd = scratchFolder();
  writeFileSync(join(cwd, fileName), text);
  const command = await page.evaluate(() => navigator.clipboard.readText());
  expect(JSON.parse(execFileSync("sh", ["-c", command], { cwd, stdio: "pipe" })).sentence).toBe(sentence);
});

test("a file too large to send is stored only when asked, stays listed, and can be deleted", async () => {
  const path = join(scratchFolder(), "long.edf");
  writeFileSync(path, await edfFile(1050, 64).bytes());
  const stored = async () => (await api("GET", "/v1/recordings")).body.recordings;
  const page = await open();
  await page.getByRole("region", { name: "Analyse" }).locator("[type=file]").setInputFiles(path);
  expect(await page.getByRole("alert").textContent()).toContain("until you delete it");
  expect(await stored()).toEqual([]);
  await press(page, "Store it on the server");
  await page.getByLabel("Method", { exact: true }).selectOption("power/estimate");
  await field(page, "x.channel").selectOption({ index: 1 });
  await press(page, "Analyse");
  expect(await sentenceIn(page)).toContain("n = 1050.");

  await page.reload();
  await page.getByText("Stored on the server: 1").click();
  page.once("dialog", (dialog) => dialog.accept());
  await press(page, "Delete long.edf");
  await expect.poll(stored).toEqual([]);
});

test("the keyboard alone gets a result, at phone width", async () => {
  const page = await open("/", { viewport: PHONE });
  async function tabTo(selector) {
    const target = page.locator(selector);
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(50);
      await page.keyboard.press("Tab");
    }
  }
  await tabTo("button:text('Use the example')");
  await page.keyboard.press("Enter");
  await field(page, "y.channel").waitFor();
  await tabTo("[name=question]:checked");
  await page.keyboard.press("ArrowDown");
  await tabTo("[name='epochs.seconds']");
  await page.keyboard.press("Enter");
  expect(await sentenceIn(page)).toContain("50 and 50");
  await expect.poll(async () => (await card(page, "Result").boundingBox()).y).toBeLessThan(PHONE.height / 2);
  await tabTo("button:text('Compare with the parametric test')");
  await page.keyboard.press("Space");
  await card(page, "Parametric test").waitFor();
  expect(await overflowOf(page)).toBe(0);
});
