// The package as users get it. The installs from git are of the last commit.
import { cpSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findMethod, run } from "../../core/index.ts";
import { ROOT, startServe } from "../cli/command-line.ts";
import { startDevServer } from "../e2e/dev-server.ts";
import { expectCase, recordingBytes, recordingSuite, suite } from "../reference/cases.ts";
import { hasShared } from "../shared-folder.ts";
import { form } from "../worker/test-app.ts";
import { asUser, scratchFolder, userEnvironment } from "./user.ts";

const scratch = scratchFolder();
const gitUrl = `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`;
let tarball: string;

/** The installs from git take minutes, mostly on one core, so they start together. */
const installs = new Map();

function installed(name, source) {
  if (!installs.has(name)) {
    const folder = emptyFolder(name);
    const done = asUser(folder, ["npm", "install", "--prefix", folder, ...source()]).then(() => folder);
    // Its own test reports a failure.
    done.catch(() => {});
    installs.set(name, done);
  }
  return installs.get(name);
}

const FROM_GIT = [
  ["git", () => [gitUrl], "node_modules/.bin"],
  ["git, globally", () => ["--global", "--install-links", gitUrl], "bin"],
];

beforeAll(async () => {
  for (const [name, source] of FROM_GIT) installed(name, source);
  await asUser(ROOT, ["npm", "pack", "--pack-destination", scratch.path]);
  tarball = join(
    scratch.path,
    readdirSync(scratch.path).find((name) => name.endsWith(".tgz")),
  );
  console.log(`The machine's Node is ${await asUser(scratch.path, ["node", "--version"])}`);
});
afterAll(async () => {
  await Promise.allSettled(installs.values());
  scratch.remove();
});

function emptyFolder(name) {
  const folder = join(scratch.path, name);
  mkdirSync(folder);
  return folder;
}

async function serving(folder, command) {
  const server = await startServe("storage", { command, cwd: folder, env: userEnvironment });
  onTestFinished(server.kill);
  return server;
}

const referenceCases = [
  ...["rank", "multitaper-wavelet", "steady-state"].flatMap(suite),
  ...(hasShared ? ["rank", "formats", "steady-state"].flatMap(recordingSuite) : []),
];

test.each([
  ["the tarball", () => [tarball], "node_modules/.bin"],
  ["the tarball, globally", () => ["--global", tarball], "bin"],
  ...FROM_GIT,
])("installed from %s, it runs the example and serves the reference cases", async (name, source, bin) => {
  const folder = await installed(name, source);
  const command = join(folder, bin, "specstat");
  const [, grip] = /examples is (.*)/.exec(await asUser(folder, [command, "--help"]));
  const example = ["run", "coherence/spatial-signed-rank", grip, "--x", "C3", "--y", "FDI", "--epochs.seconds", "1"];
  expect(await asUser(folder, [command, ...example, "--out", "a.svg", "--out", "a.png"])).toMatch(
    /most clearly at 21 Hz.* 150 epochs/,
  );
  expect(readFileSync(join(folder, "a.svg"), "utf8")).toMatch(/^<svg/);
  expect(await asUser(folder, [command, "validate", "--shard", "1/200"])).toMatch(/^([1-9]\d*) of \1 scenarios passed/);

  const { send } = await serving(folder, [command]);
  for (const path of ["/", "/docs", "/vendor/swagger-ui.css"]) expect((await send("GET", path)).status, path).toBe(200);
  for (const { route, request, files, ...wanted } of referenceCases) {
    const parts = files?.map((file) => ["file", new File([recordingBytes(file)], file)]);
    expectCase(
      wanted,
      await send("POST", route, parts ? form(["request", JSON.stringify(request)], ...parts) : request),
    );
  }
});

test("a global install from git that would be left broken says what to add", async () => {
  const folder = emptyFolder("linked");
  await expect(asUser(folder, ["npm", "install", "--global", "--prefix", folder, gitUrl])).rejects.toThrow(
    "Add --install-links",
  );
});

describe("in a project of someone else's", () => {
  const project = join(scratch.path, "consumer");
  const tool = (name, ...args) => asUser(project, [join(project, "node_modules", ".bin", name), ...args]);
  const compile = (file) =>
    tool("tsc", "--strict", "--skipLibCheck", "--target", "es2022", "--module", "nodenext", file);
  const method = "coherence/spatial-signed-rank";
  const { example } = findMethod(method);
  const expectSameP = ({ p }) =>
    expectCase({ expect: { p: run(method, example).p }, tolerance: 1e-9 }, { status: 200, body: { p } });

  beforeAll(async () => {
    cpSync(new URL("consumer", import.meta.url), project, { recursive: true });
    await asUser(project, ["npm", "ci"]);
    await asUser(project, ["npm", "install", "--engine-strict", tarball]);
  });

  test("the declarations pass TypeScript 5 and 7, and refuse what the schemas refuse", async () => {
    const options = ["--noEmit", "--strict", "--target", "es2022", "types.ts"];
    expect(await tool("tsc", ...options, "--module", "nodenext")).toBe("");
    expect(await asUser(project, [join(ROOT, "node_modules", ".bin", "tsc"), ...options, "--module", "preserve"])).toBe(
      "",
    );
  });

  test("a client generated from the OpenAPI document calls the server", async () => {
    await tool(
      "openapi-typescript",
      "node_modules/specstat/openapi/openapi.json",
      "--default-non-nullable=false",
      "-o",
      "api.d.ts",
    );
    await compile("generated.ts");
    const { url } = await serving(project, [join(project, "node_modules", ".bin", "specstat")]);
    const call = `import { call } from "./generated.js"; console.log(JSON.stringify(await call("${url}", ${JSON.stringify(example)})))`;
    const { answer, code } = JSON.parse(await asUser(project, ["node", "--input-type=module", "--eval", call]));
    expectSameP(answer);
    expect(code).toBe("not-found");
  });

  test("an answer is drawn", async () => {
    await compile("figure.ts");
    expect(await asUser(project, ["node", "figure.js"])).toMatch(/^<svg/);
  });

  async function bundled(contents) {
    const options = { bundle: true, minify: true, write: false, format: "iife", platform: "browser" };
    return (await build({ stdin: { contents, resolveDir: project }, ...options })).outputFiles[0].text;
  }

  test("the client adds under 7 kB to a page", async () => {
    expect((await bundled('import { createClient } from "specstat/client"; use(createClient)')).length).toBeLessThan(
      7000,
    );
  });

  test("the core runs in a browser", async () => {
    const executablePath = process.env.SPECSTAT_CHROMIUM ?? (await asUser(project, ["which", "chromium"])).trim();
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.addScriptTag({ content: await bundled('import { run } from "specstat"; window.run = run') });
    expectSameP(await page.evaluate((call) => window.run(...call), [method, example]));
  });

  test("the core and the app run in another Worker", async () => {
    const { send, stop } = await startDevServer(["--config", join(project, "wrangler.toml")]);
    onTestFinished(stop);
    expectSameP((await send("POST", "/own", example)).body);
    expectSameP((await send("POST", `/v1/${method}`, example)).body);
    const stored = await send("POST", "/v1/recordings", readFileSync(join(ROOT, "examples", "grip.edf")));
    expect((await send("GET", `/v1/recordings/${stored.body.id}`)).body.channels).toHaveLength(3);
    expect((await send("GET", "/vendor/swagger-ui.css")).status).toBe(200);
  });

  test("the command of the example workflow writes the file that it uploads", async () => {
    const workflow = readFileSync(join(ROOT, "examples", "ci", "validate.yml"), "utf8");
    const [[, line], [, report]] = [/run: (npx .*)/.exec(workflow), /path: (.*)/.exec(workflow)];
    await asUser(project, [...line.split(" "), "--shard", "1/200"]);
    expect(readFileSync(join(project, report), "utf8")).toMatch(/tests="[1-9]\d*" failures="0"/);
  });
});
