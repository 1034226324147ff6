import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";

interface Props {
  label: string;
  onFiles(files: File[]): void;
}

export function FileButton({ label, onFiles, isFolder }: Props & { isFolder?: boolean }): VNode {
  const input = useRef<HTMLInputElement>(null);
  function take(event: Event): void {
    const target = event.currentTarget as HTMLInputElement;
    const files = [...(target.files ?? [])];
    // So that the same file can be chosen again.
    target.value = "";
    if (files.length > 0) onFiles(files);
  }
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" multiple hidden onChange={take} {...(isFolder && { webkitdirectory: true })} />
    </>
  );
}

/** Takes files dropped anywhere inside it. */
export function DropArea({
  label = "Analyse",
  onFiles,
  children,
}: Pick<Props, "onFiles"> & Partial<Props> & { children: ComponentChildren }): VNode {
  const [isOver, setOver] = useState(false);
  function follow(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") onFiles([...event.dataTransfer.files]);
  }
  return (
    <section
      aria-label={label}
      class={isOver ? "analyse dropping" : "analyse"}
      onDragOver={follow}
      onDragLeave={follow}
      onDrop={follow}
    >
      {children}
    </section>
  );
}
