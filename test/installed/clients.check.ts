// Each client, once installed, starts the built command by itself and agrees with its own language's statistics.
import { globSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../cli/command-line.ts";
import { installClients, PYTHON } from "./clients.ts";
import { asUser, scratchFolder, userEnvironment } from "./user.ts";

describe.each(["package", "git"])("from a %s", (from) => {
  const folder = scratchFolder();
  let env: object;
  beforeAll(async () => {
    const bin = join(folder.path, "bin");
    mkdirSync(bin);
    writeFileSync(join(bin, "specstat"), `#!/bin/sh\nexec node "${join(ROOT, "dist", "cli.js")}" "$@"\n`, {
      mode: 0o755,
    });
    const PATH = bin + delimiter + userEnvironment.PATH;
    env = {
      ...(await installClients(folder.path, from)),
      PATH,
      SPECSTAT_URL: "",
      SPECSTAT_EXAMPLES: join(ROOT, "examples"),
    };
  });
  afterAll(() => folder.remove());

  test("Python", async () => {
    const program = [PYTHON, join(ROOT, "test/clients/python/test_client.py"), ...(from === "git" ? ["Arrays"] : [])];
    await expect(asUser(folder.path, program, env)).resolves.toBe("");
  });

  test("R", async () => {
    expect(await asUser(folder.path, ["Rscript", join(ROOT, "test/clients/r/client.R")], env)).toContain("passed");
  });

  test.runIf(from === "package")("R CMD check", async () => {
    const [built] = globSync(join(folder.path, "*.tar.gz"));
    // With no repository to ask, the check needs no network.
    writeFileSync(join(folder.path, "profile.R"), "options(repos = character())\n");
    const offline = { R_PROFILE_USER: join(folder.path, "profile.R") };
    expect(await asUser(folder.path, ["R", "CMD", "check", "--no-manual", built], offline)).toContain("Status: OK");
  });
});
