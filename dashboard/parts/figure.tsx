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
