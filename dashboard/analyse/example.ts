// The simulated recordings that come with the project, and where to start with each.
import { send } from "../api.ts";
import type { Edits } from "../form/field.ts";

export interface Example {
  button: string;
  file: string;
  method: string;
  edits: Edits;
  about: string;
}

export const EXAMPLES: Example[] = [
  {
    button: "Use the example",
    file: "grip.edf",
    method: "coherence/spatial-signed-rank",
    edits: { "x.channel": "C3", "y.channel": "FDI", rectify: "y" },
    about:
      "The motor cortex (C3) shares a beta rhythm with a hand muscle (FDI) during each grip, and now and then a movement disturbs both.",
  },
  {
    button: "Scalp map example",
    file: "scalp.edf",
    method: "power-difference/mann-whitney",
    edits: {
      "#sites": "all",
      "groups.0.epochs.during": "eyes closed",
      "groups.1.epochs.during": "eyes open",
      correction: "tfce",
    },
    about: "It has 19 channels, and alpha grows at the back of the head when the eyes close.",
  },
  {
    button: "ERD example",
    file: "scalp.edf",
    method: "power-difference/baseline",
    edits: { "#sites": "all", correction: "cluster" },
    about: "It has 19 channels, and the mu and beta rhythms fall at C3 after each cue to move the right hand.",
  },
];

export const urlOf = ({ file }: Example): string => `/examples/${file}`;

export async function fetchExample(example: Example, signal: AbortSignal): Promise<File[]> {
  return [new File([await (await send({ path: urlOf(example) }, signal)).blob()], example.file)];
}
