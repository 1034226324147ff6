import type { VNode } from "preact";
import { useTask } from "../use-task.ts";
import { Progress } from "./notices.tsx";

/** A browser may still be reading a file for a while after the click. */
const KEPT_MS = 60_000;

function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

interface Props {
  name: string;
  /** By extension. A plain link would not carry the key. */
  files: Record<string, Blob | undefined | (() => Promise<Blob>)>;
}

export function Downloads({ name, files }: Props): VNode {
  const task = useTask<void>();
  const button = (extension: string, file: Blob | (() => Promise<Blob>)): VNode => {
    const fileName = `${name.replaceAll("/", "-")}.${extension}`;
    const download = (): void => task.start(async () => save(fileName, file instanceof Blob ? file : await file()));
    return (
      <button key={extension} type="button" aria-label={`Download ${extension.toUpperCase()}`} onClick={download}>
        <span aria-hidden="true">↓</span> {extension.toUpperCase()}
      </button>
    );
  };
  return (
    <div class="actions">
      {Object.entries(files).map(([extension, file]) => file && button(extension, file))}
      <Progress task={task} doing="Fetching" />
    </div>
  );
}

export const jsonFile = (value: unknown) => async (): Promise<Blob> =>
  new Blob([JSON.stringify(value)], { type: "application/json" });
