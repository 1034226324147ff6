import type { VNode } from "preact";

/** No line breaks inside "p = 2.8e-15". */
export function Sentence({ text }: { text: string }): VNode {
  const pieces = text.split(/(\S+ [=<] \S+)/);
  return <p class="sentence">{pieces.map((piece, i) => (i % 2 ? <span key={i}>{piece}</span> : piece))}</p>;
}
