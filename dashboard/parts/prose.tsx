import type { VNode } from "preact";

/** The API's descriptions and warnings put names between backticks. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`\s]+)`/).map((piece, i) => (i % 2 ? <code key={i}>{piece}</code> : piece))}</>;
}
