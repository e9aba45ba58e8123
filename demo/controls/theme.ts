// The theme follows the system until the button is pressed. The choice is kept in the browser.

const STORAGE_KEY = "dynplane-theme";

// The build turns light-dark() into variables that only a style sheet can switch, so the theme is an attribute.
const { dataset } = document.documentElement;

export function restoreTheme(): void {
  try {
    const kept = localStorage.getItem(STORAGE_KEY);
    if (kept) dataset.theme = kept;
  } catch {
    // A browser may refuse storage, and the system's theme then holds.
  }
}

export function switchTheme(): void {
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  try {
    localStorage.setItem(STORAGE_KEY, dataset.theme);
  } catch {
    // Without storage the choice lasts until the page is closed.
  }
}
