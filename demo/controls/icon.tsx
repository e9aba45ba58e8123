import type { JSX } from "preact";

/** Strokes on a square of 20. */
const PATHS = {
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  close: "m5 5 10 10M15 5 5 15",
  box: "M2 4.500V2h2.500M7.500 2h2M12.500 2H15v2.500M2 7.500v2M2 12.500V15h2.500M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8M15 15l3 3",
  play: "M6.500 4v12l9.500-6Z",
  pause: "M7 4.500v11M13 4.500v11",
  gallery: "M3 3h5.500v5.500H3ZM11.500 3H17v5.500h-5.500ZM3 11.500h5.500V17H3ZM11.500 11.500H17V17h-5.500Z",
  help: "M10 2.500a7.500 7.500 0 1 0 0 15 7.500 7.500 0 0 0 0-15M7.800 8a2.200 2.200 0 1 1 3.300 1.900c-.7.400-1.100.8-1.100 1.600M10 14v.1",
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
