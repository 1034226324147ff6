import { channelsOfSite, type Montage } from "../montage.ts";
import type { Dataset, DatasetSignal } from "./dataset.ts";

/** Which of a group's signals are the site's x, y and `given`, in that order; nothing if one of its channels is flat. */
export function signalsOfSite(montage: Montage | undefined, signals: number, site: number): number[] | undefined {
  const own = montage ? [...channelsOfSite(montage, site)] : [];
  if (own.some((channel) => montage?.flat.includes(channel))) return undefined;
  for (let i = montage?.channels.length ?? 0; i < signals; i++) own.push(i);
  return own;
}

const asY = ({ field, data, peak, wiring }: DatasetSignal): DatasetSignal => ({ role: "y", field, data, peak, wiring });

/** The dataset that a request for this one channel or pair would have had, on the same epochs. */
export function siteDataset(dataset: Dataset, site: number): Dataset | undefined {
  const { montage } = dataset;
  if (!montage) return dataset;
  if (!signalsOfSite(montage, 0, site)) return undefined;
  const groups = dataset.groups.map((group) => {
    const signals = signalsOfSite(montage, group.signals.length, site)?.map((i) => group.signals[i]) ?? [];
    if (montage.pairs) signals[1] = asY(signals[1]);
    return { ...group, signals };
  });
  return { ...dataset, montage: undefined, groups };
}
