import type { JSX } from "preact";
import { figurePanels, openContents, openPanels } from "../state/opening.ts";
import { WELCOME } from "../state/workspace.ts";

const FILES = import.meta.glob<string>("../../examples/*/fig*.yaml", { query: "?raw", import: "default", eager: true });

/** Each example begins with a comment such as "Figure 3 of Mathematics 11(6), 1374 (2023)." */
const FIGURES = Object.entries(FILES)
  .filter(([, text]) => !/^kind: (?:residuals|iteration-counts|efficiency)/m.test(text))
  .map(([path, text]) => {
    const [, number, paper] = /^# Figure (\d+) of (.*)\./.exec(text) ?? [];
    const [folder] = path.split("/").slice(-2);
    const family = folder.length > 4 ? folder[0].toUpperCase() + folder.slice(1) : folder.toUpperCase();
    return { name: `${family} figure ${number}`, number: Number(number), paper, text };
  })
  .sort((a, b) => a.number - b.number);

const PAPERS = [...new Set(FIGURES.map(({ paper }) => paper))];

function choose({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
  const figure = FIGURES.find(({ name }) => name === currentTarget.value);
  // It is a menu, and does not claim to name what is on the screen.
  currentTarget.selectedIndex = 0;
  void (figure ? openContents(figure.text, figure.name) : openPanels([WELCOME.scene]));
}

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
            <option value={k}>({String.fromCharCode(97 + k)})</option>
          ))}
        </select>
      )}
    </div>
  );
}
