// Installs the Python and R clients outside the checkout, from a built package or from a git URL.
import { cpSync, globSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../cli/command-line.ts";
import { asUser } from "./user.ts";

export const PYTHON = process.env.PYTHON ?? "python3";

/** Gives the variables under which Python and R find them. What they depend on comes from the machine. */
export async function installClients(folder, from) {
  const [source, PYTHONPATH, R_LIBS] = ["source", "python", "r"].map((name) => join(folder, name));
  for (const name of ["python", "r"])
    cpSync(join(ROOT, "clients", name), join(source, "clients", name), { recursive: true });
  mkdirSync(R_LIBS);
  const inFolder = (...command) => asUser(folder, command, { R_LIBS });
  const pip = (what) =>
    inFolder(
      PYTHON,
      "-m",
      "pip",
      "install",
      "--no-index",
      "--no-deps",
      "--no-build-isolation",
      "--target",
      PYTHONPATH,
      what,
    );
  if (from === "package") {
    await inFolder(
      PYTHON,
      "-m",
      "build",
      "--no-isolation",
      "--wheel",
      "--outdir",
      folder,
      join(source, "clients", "python"),
    );
    await pip(globSync(join(folder, "*.whl"))[0]);
    await inFolder("R", "CMD", "build", join(source, "clients", "r"));
    await inFolder("R", "CMD", "INSTALL", `--library=${R_LIBS}`, globSync(join(folder, "*.tar.gz"))[0]);
  } else {
    const git = (...args) =>
      asUser(source, ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args]);
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Clients"]]) await git(...args);
    const url = pathToFileURL(source).href;
    await pip(`git+${url}#subdirectory=clients/python`);
    await inFolder(
      "Rscript",
      "-e",
      `remotes::install_git("${url}", subdir = "clients/r", git = "external", dependencies = FALSE, upgrade = "never")`,
    );
  }
  return { PYTHONPATH, R_LIBS };
}
