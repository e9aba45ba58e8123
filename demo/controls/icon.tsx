import type { JSX } from "preact";

/** Strokes on a square of 20. */
const PATHS = {
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  close: "m5 5 10 10M15 5 5 15",
  box: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  home: "M3 10l7-7 7 7M5 8.500V17h10V8.500",
  sliders: "M3 6h14M3 14h14M7 3.500v5M13 11.500v5",
  open: "M3 16V4h5l2 2h7v10Z",
  download: "M10 3v10M6 9l4 4 4-4M4 17h12",
  theme: "M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14v14M10 7l4-2.500M10 11l6.500-4M10 15l7-4.500",
};

export function Icon({ name }: { name: keyof typeof PATHS }): JSX.Element {
  return (
    <svg class="glyph" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface ButtonProps {
  readonly name: keyof typeof PATHS;
  readonly label: string;
  readonly pressed?: boolean;
  readonly onClick: () => void;
}

export function IconButton({ name, label, pressed, onClick }: ButtonProps): JSX.Element {
  return (
    <button type="button" class="icon" title={label} aria-label={label} aria-pressed={pressed} onClick={onClick}>
      <Icon name={name} />
    </button>
  );
}
