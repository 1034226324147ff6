// A warning that many channels or subjects raise is given once, with their names.
import type { Warning } from "../errors.ts";
import { sitesText } from "../report/place.ts";
import { type Montage, namesOfSites, siteCount } from "./montage.ts";

export interface SiteWarning extends Warning {
  site: number;
}

/** Two warnings are one if they differ only in their numbers, names and cells. */
const gist = ({ code, message }: Warning): string =>
  code + message.replace(/ This applies to .*|"[^"]*"|[−-]?\d+(\.\d+)?(e[+-]?\d+)?/g, "");

/** `where` says which of the `count` sites these are: "at C3, Cz". */
export function mergedAcross(
  raised: readonly SiteWarning[],
  count: number,
  where: (sites: number[]) => string,
): Warning[] {
  const alike = new Map<string, SiteWarning[]>();
  for (const warning of raised) if (!alike.get(gist(warning))?.push(warning)) alike.set(gist(warning), [warning]);
  const opening = (sites: number[]): string => where(sites).replace(/^./, (first) => first.toUpperCase());
  return [...alike.values()].map((all) => {
    const { code, message } = all[0];
    const sites = [...new Set(all.map(({ site }) => site))];
    if (all.some((other) => other.message !== message) && sites.length > 1)
      return { code, message: `${opening([sites[0]])}: ${message} The like holds ${where(sites.slice(1))}.` };
    return { code, message: sites.length === count ? message : `${opening(sites)}: ${message}` };
  });
}

export function mergedWarnings(raised: readonly SiteWarning[], montage: Montage | undefined): Warning[] {
  if (!montage) return raised.map(({ code, message }) => ({ code, message }));
  return mergedAcross(raised, siteCount(montage), (sites) => `at ${sitesText(namesOfSites(montage, sites), 8)}`);
}
