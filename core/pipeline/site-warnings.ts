// A warning that many channels raise is given once, with their names.
import type { Warning } from "../errors.ts";
import { sitesText } from "../report/place.ts";
import { type Montage, namesOfSites, siteCount } from "./montage.ts";

export interface SiteWarning extends Warning {
  site: number;
}

/** Two warnings are one if they differ only in their numbers, names and cells. */
const gist = ({ code, message }: Warning): string =>
  code + message.replace(/ This applies to .*|"[^"]*"|[−-]?\d+(\.\d+)?(e[+-]?\d+)?/g, "");

export function mergedWarnings(raised: readonly SiteWarning[], montage: Montage | undefined): Warning[] {
  if (!montage) return raised.map(({ code, message }) => ({ code, message }));
  const alike = new Map<string, SiteWarning[]>();
  for (const warning of raised) if (!alike.get(gist(warning))?.push(warning)) alike.set(gist(warning), [warning]);
  return [...alike.values()].map((all) => {
    const { code, message } = all[0];
    const sites = [...new Set(all.map(({ site }) => site))];
    const named = (some: number[]): string => sitesText(namesOfSites(montage, some), 8);
    if (all.some((other) => other.message !== message) && sites.length > 1)
      return { code, message: `At ${named([sites[0]])}: ${message} The like holds at ${named(sites.slice(1))}.` };
    return { code, message: sites.length === siteCount(montage) ? message : `At ${named(sites)}: ${message}` };
  });
}
