import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

/** Brings what a button asked for into view, and moves the keyboard there. */
export function Reveal({ children }: { children: ComponentChildren }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    holder.current?.focus({ preventScroll: true });
    const { top } = holder.current?.getBoundingClientRect() ?? { top: 0 };
    if (top < 0 || top > innerHeight / 2) holder.current?.scrollIntoView();
  }, []);
  return (
    <div ref={holder} class="stack reveal" tabIndex={-1}>
      {children}
    </div>
  );
}
