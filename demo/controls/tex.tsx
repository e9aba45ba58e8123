import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

/** It loads beside the first picture, and not before it. */
const katex = signal<typeof import("katex").default | undefined>(undefined);
Promise.all([import("katex"), import("katex/dist/katex.min.css")]).then(
  ([module]) => (katex.value = module.default),
  () => undefined,
);

/** `plain` stands in until the typesetter has loaded. */
export function Tex({ tex, plain = "" }: { tex: string; plain?: string }): JSX.Element {
  const element = useRef<HTMLSpanElement>(null);
  const typesetter = katex.value;
  useEffect(() => {
    if (!element.current) return;
    if (typesetter) typesetter.render(tex, element.current, { throwOnError: false, strict: "ignore" });
    else element.current.textContent = plain;
  }, [tex, plain, typesetter]);
  return <span ref={element} />;
}
