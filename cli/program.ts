// From arguments to a command, and from a fault to a message and an exit code.
import { SpecstatError, VERSION } from "../core/index.ts";
import { quoted, suggestion } from "../core/suggestions.ts";
import { invalid } from "../worker/problems.ts";
import { type Command, EXIT, type Terminal } from "./command.ts";
import { inspect } from "./commands/inspect.ts";
import { listMethods } from "./commands/methods.ts";
import { calibrateCommand, planCommand } from "./commands/repeated.ts";
import { run } from "./commands/run.ts";
import { serve } from "./commands/serve.ts";
import { validate } from "./commands/validate.ts";
import { commandHelp, programHelp } from "./help.ts";
import { paragraph } from "./text.ts";

export const COMMANDS: Record<string, Command> = {
  run,
  calibrate: calibrateCommand,
  plan: planCommand,
  inspect,
  methods: listMethods,
  serve,
  validate,
};

const isHelp = (arg: string): boolean => arg === "--help" || arg === "-h";

function findCommand(name: string): Command {
  if (Object.hasOwn(COMMANDS, name)) return COMMANDS[name];
  const advice = name.includes("/") ? `Did you mean "specstat run ${name}"?` : suggestion(name, Object.keys(COMMANDS));
  throw invalid(undefined, `There is no command ${quoted(name)}. ${advice}`);
}

function helpFor([name, ...args]: readonly string[], terminal: Terminal): string {
  if (name === undefined) return programHelp(COMMANDS, terminal);
  const command = findCommand(name);
  return command.help?.(args, terminal) ?? commandHelp(name, command, terminal);
}

async function dispatch(args: readonly string[], terminal: Terminal): Promise<number> {
  const [name, ...rest] = args;
  if (name === undefined) {
    terminal.err(helpFor([], terminal));
    return EXIT.badCommand;
  }
  if (name === "--version" || name === "-v") terminal.out(`${VERSION}\n`);
  else if (name === "help" || args.some(isHelp)) {
    const topic = (name === "help" ? rest : args).filter((arg) => !isHelp(arg));
    terminal.out(helpFor(topic, terminal));
  } else return findCommand(name).run(rest, terminal);
  return EXIT.done;
}

/** Runs the command that the arguments name, and gives the exit code. */
export async function specstat(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    if (error instanceof SpecstatError) {
      const field = error.field ? `, in ${error.field}` : "";
      terminal.err(paragraph(`Error (${error.code}${field}): ${error.message}`, terminal));
      return error.status === 413 || error.status === 422 ? EXIT.badData : EXIT.badCommand;
    }
    const { message, stack, syscall } = error as NodeJS.ErrnoException;
    terminal.err(
      syscall ? `Error: ${message}\n` : `This is a fault in specstat ${VERSION}. Please report it.\n${stack}\n`,
    );
    return EXIT.systemFault;
  }
}
