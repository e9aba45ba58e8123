import type { JSX } from "preact";
import { isPictureKind } from "../kinds.ts";
import { figurePanels, openContents, openPanels } from "../state/opening.ts";
import { WELCOME } from "../state/workspace.ts";

const FILES = import.meta.glob<string>("../../examples/*/fig*.yaml", { query: "?raw", import: "default", eager: true });

interface PaperFigure {
  readonly name: string;
  readonly number: number;
  readonly paper: string;
  /** The scene as YAML. */
  readonly text: string;
}

/** Each example begins with a comment such as "Figure 3 of Mathematics 11(6), 1374 (2023)." */
const CAPTION = /^# Figure (\d+) of (.*)\./;
/** The menu is made without the YAML reader, which loads only when a file is opened. */
const KIND_LINE = /^kind: ([\w-]+)/m;
/** A folder with a name as short as this is called after an acronym, and a longer one after a person or a word. */
const MAX_ACRONYM_LENGTH = 4;

function isPicture(text: string): boolean {
  const kind = KIND_LINE.exec(text)?.[1];
  return kind === undefined || isPictureKind(kind);
}

function familyOf(path: string): string {
  const folder = path.split("/").at(-2) ?? "";
  if (folder.length <= MAX_ACRONYM_LENGTH) return folder.toUpperCase();
  return folder[0].toUpperCase() + folder.slice(1);
}

function paperFigure(path: string, text: string): PaperFigure {
  const [, number, paper] = CAPTION.exec(text) ?? [];
  return { name: `${familyOf(path)} figure ${number}`, number: Number(number), paper, text };
}

const FIGURES = Object.entries(FILES)
  .filter(([, text]) => isPicture(text))
  .map(([path, text]) => paperFigure(path, text))
  .sort((a, b) => a.number - b.number);

const PAPERS = [...new Set(FIGURES.map(({ paper }) => paper))];

function choose({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
  const figure = FIGURES.find(({ name }) => name === currentTarget.value);
  // It is a menu, and does not claim to name what is on the screen.
  currentTarget.selectedIndex = 0;
  if (figure) void openContents(figure.text, figure.name);
  else void openPanels([WELCOME.scene]);
}

const panelLetter = (index: number): string => String.fromCharCode("a".charCodeAt(0) + index);

/** The papers' figures, and the panels of whichever figure is open. */
export function Presets(): JSX.Element {
  const panels = figurePanels.value;
  return (
    <div class="presets">
      <select aria-label="Examples" onChange={choose}>
        <option hidden>Examples</option>
        <option>Newton on z³ − 1</option>
        {PAPERS.map((paper) => (
          <optgroup label={paper}>
            {FIGURES.filter((figure) => figure.paper === paper).map(({ name }) => (
              <option>{name}</option>
            ))}
          </optgroup>
        ))}
      </select>
      {panels && (
        <select
          aria-label="Panel"
          value={panels.chosen}
          onChange={({ currentTarget }) => openPanels(panels.scenes, Number(currentTarget.value))}
        >
          {panels.scenes.map((_, k) => (
            <option value={k}>({panelLetter(k)})</option>
          ))}
        </select>
      )}
    </div>
  );
}
