import type { JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import { mistake } from "../state/store.ts";
import type { Fault } from "../worker/protocol.ts";
import { faultText, unknownNamesIn } from "./fault-text.ts";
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

const FILLED_LINE = /^.*\S.*$/gm;

/** Where the faulty entry begins in the whole text. With a list, the path counts the lines that are not empty. */
function offsetOfEntry(text: string, { path: [, entry] }: Fault): number | undefined {
  if (typeof entry !== "number") return 0;
  const lines = [...text.matchAll(FILLED_LINE)];
  return lines[entry]?.index;
}

/** The characters of the whole text to underline, at least one if the fault has a place. */
function spanIn(text: string, fault: Fault | undefined): Fault["span"] {
  if (!fault?.span) return undefined;
  const offset = offsetOfEntry(text, fault);
  if (offset === undefined) return undefined;
  const { start, end } = fault.span;
  return { start: offset + start, end: offset + Math.max(end, start + 1) };
}

/** The same text, unseen behind the field, gives the field its height and carries the underline. */
function Backdrop({ text, fault }: { text: string; fault: Fault | undefined }): JSX.Element {
  const { start, end } = spanIn(text, fault) ?? { start: 0, end: 0 };
  // A fault at the end of the text or of a line needs a space to underline.
  const padded = `${text} `;
  const underlined = padded.slice(start, end).replace(/^\n/, " \n");
  return (
    <div aria-hidden="true">
      {padded.slice(0, start)}
      {end > start && <mark>{underlined}</mark>}
      {padded.slice(end)}
    </div>
  );
}

export function FormulaField({ label, value, read, onChange, fault, onDeclare, tex }: Props): JSX.Element {
  const id = useId();
  const typed = useRef("");
  const isChangedElsewhere = JSON.stringify(read(typed.current)) !== JSON.stringify(value);
  if (isChangedElsewhere) typed.current = [value].flat().join("\n");
  const text = typed.current;
  const names = fault ? unknownNamesIn(fault) : [];

  return (
    <>
      <div class="formula">
        <Backdrop text={text} fault={fault} />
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
        {fault && `${faultText(fault)} `}
        {names.length > 0 && (
          <button type="button" class="link" onClick={() => names.forEach(onDeclare)}>
            Make {names.join(" and ")} {names.length > 1 ? "parameters" : "a parameter"}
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
