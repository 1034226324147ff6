import type { Warning } from "../../errors.ts";

/** Groups and runs that inherit one setting would each say the same. */
export function warnOnce(warnings: Warning[], warning: Warning): void {
  if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
}
