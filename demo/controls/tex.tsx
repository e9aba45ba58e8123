import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

const katex = signal<typeof import("katex").default | undefined>(undefined);

/** The typesetter loads beside the first picture, and not before it. */
async function loadKatex(): Promise<void> {
  const [module] = await Promise.all([import("katex"), import("katex/dist/katex.min.css")]);
  katex.value = module.default;
}

// The page works without it.
loadKatex().catch(() => undefined);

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
