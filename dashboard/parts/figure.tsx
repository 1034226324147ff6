import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Task } from "../use-task.ts";
import { Progress } from "./notices.tsx";

/** Shown as an image, in which nothing can run, whatever the labels in a file hold. */
export function Picture({ svg, description }: { svg: Blob; description: string }): VNode {
  const url = useMemo(() => URL.createObjectURL(svg), [svg]);
  useEffect(() => () => URL.revokeObjectURL(url), [url]);
  return <img class="figure" src={url} alt={description} />;
}

/** A result stands even if it cannot be drawn. */
export function Figure({ task, description }: { task: Task<Blob | undefined>; description: string }): VNode | null {
  if (task.problem) return <p class="hint">There is no figure. {task.problem.message}</p>;
  if (task.value) return <Picture svg={task.value} description={description} />;
  return task.busy ? (
    <div class="undrawn">
      <Progress task={task} doing="Drawing" />
    </div>
  ) : null;
}

/** Dots to a pixel, as in the figure's own maps: 288 an inch. */
const DOTS = 3;

/** A way to get the figure as a PNG, once there is a figure. */
export function pngOf(svg: Blob | undefined): (() => Promise<Blob>) | undefined {
  if (!svg) return undefined;
  return async () => {
    const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    const canvas = new OffscreenCanvas(DOTS * image.naturalWidth, DOTS * image.naturalHeight);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.convertToBlob();
  };
}
