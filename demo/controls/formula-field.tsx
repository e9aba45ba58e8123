import type { JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import { mistake } from "../state/store.ts";
import type { Fault } from "../worker/protocol.ts";
import { forThePage } from "./alert.tsx";
import { Tex } from "./tex.tsx";

interface Props {
  readonly label: string;
  /** One entry a line, or the whole text. */
  readonly value: string | readonly string[];
  /** How a text becomes the value. The field keeps what this drops, such as an empty line. */
  readonly read: (text: string) => string | readonly string[];
  readonly onChange: (value: string | readonly string[]) => void;
  readonly fault: Fault | undefined;
  /** Makes a name that the fault points at a parameter. */
  readonly onDeclare: (name: string) => void;
  /** The last text without a mistake, as it was understood. */
  readonly tex: readonly string[];
}

/** Where the fault is in the whole text. With a list, its path ends in the number of a line that is not empty. */
function spanIn(text: string, { path, span }: Fault): [start: number, end: number] | undefined {
  const offset = typeof path[1] === "number" ? [...text.matchAll(/^.*\S.*$/gm)][path[1]]?.index : 0;
  return span && offset !== undefined ? [offset + span.start, offset + Math.max(span.end, span.start + 1)] : undefined;
}

export function FormulaField({ label, value, read, onChange, fault, onDeclare, tex }: Props): JSX.Element {
  const id = useId();
  const typed = useRef("");
  if (JSON.stringify(read(typed.current)) !== JSON.stringify(value)) typed.current = [value].flat().join("\n");
  const text = typed.current;
  const [start, end] = (fault && spanIn(text, fault)) ?? [0, 0];
  const padded = `${text} `;
  const name = /^unknown name "(\w+)"/.exec(fault?.reason ?? "")?.[1];

  return (
    <>
      <div class="formula">
        {/* The same text, unseen behind the field, gives the field its height and carries the underline. */}
        <div aria-hidden="true">
          {padded.slice(0, start)}
          {end > start && <mark>{padded.slice(start, end).replace(/^\n/, " \n")}</mark>}
          {padded.slice(end)}
        </div>
        <textarea
          aria-label={label}
          aria-invalid={fault !== undefined}
          aria-describedby={id}
          rows={1}
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          value={text}
          onInput={({ currentTarget }) => {
            typed.current = currentTarget.value;
            onChange(read(currentTarget.value));
          }}
        />
      </div>
      <p id={id} class="mistake" aria-live="polite">
        {fault && `${forThePage(fault.reason)} `}
        {name && (
          <button type="button" class="link" onClick={() => onDeclare(name)}>
            Make {name} a parameter
          </button>
        )}
      </p>
      <div class={mistake.value ? "typeset stale" : "typeset"}>
        {tex.map((line) => (
          <Tex tex={`\\displaystyle ${line}`} />
        ))}
      </div>
    </>
  );
}
