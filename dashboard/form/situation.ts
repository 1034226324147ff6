// What a form is made from.
import type { Contents } from "../../worker/recordings/description.ts";
import type { MethodInfo } from "../catalogue.ts";
import type { Edits } from "./field.ts";

/** One recording: the files that make it up, and what the server found in them. */
export interface Source {
  name: string;
  /** What a request calls it: a file's name, or the id under which it is stored. */
  recording: string;
  /** None if it is stored. */
  files: File[];
  contents: Contents;
}

export interface Situation {
  method: MethodInfo;
  /** The first is the one that conditions inherit. */
  sources: Source[];
  edits: Edits;
}

export const signalsIn = ({ contents }: Source): Contents["channels"] =>
  contents.channels.filter(({ kind }) => kind === "signal");
