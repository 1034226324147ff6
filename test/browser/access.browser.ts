import { expect, onTestFinished, test } from "vitest";
import { startDevServer } from "../e2e/dev-server.ts";
import { analyseExample, card, downloaded, press, withChromium } from "./chromium.ts";

const open = withChromium();
const KEY = "a-key-for-these-tests-only";

async function serverWith(setting) {
  const server = await startDevServer(["--var", setting]);
  onTestFinished(() => server.stop());
  return server;
}

test("a private server asks for its key, which appears in no URL, snippet or lasting storage", async () => {
  const page = await open("/", await serverWith(`SPECSTAT_KEYS:${KEY}`));
  const urls = [];
  page.on("request", (request) => urls.push(request.url()));
  await page.getByLabel("This server needs a key").fill(`${KEY}-not`);
  await page.keyboard.press("Enter");
  await page.getByText("The server did not accept that key.").waitFor();
  await page.getByLabel("Your key for this server").fill(KEY);
  await page.keyboard.press("Enter");

  expect(await analyseExample(page)).toContain("150 epochs");
  expect(await downloaded(page, card(page, "Result"), "CSV")).toMatch(/^frequency,/);
  for (const language of ["curl", "Python", "R", "MATLAB"]) {
    await press(page, language);
    expect(await card(page, `The request in ${language}`).textContent()).toContain("SPECSTAT_KEY");
    expect(await page.content()).not.toContain(KEY);
  }
  expect([...urls, page.url()].join()).not.toContain(KEY);
  expect(await page.context().storageState()).toEqual({ cookies: [], origins: [] });

  await press(page, "Change key");
  await press(page, "Forget key");
  await page.getByLabel("This server needs a key").waitFor();
});

test("a public server, which stores nothing, analyses and says why it runs no jobs", async () => {
  const page = await open("/", await serverWith("SPECSTAT_ACCESS:public"));
  expect(await analyseExample(page)).toContain("150 epochs");
  expect(await page.getByRole("alert").count()).toBe(0);
  await page.getByRole("link", { name: "Jobs" }).click();
  expect(await page.getByText("Jobs need storage.").textContent()).toContain("stores nothing");
});
