/** In print, a number has a true minus sign and not a hyphen. */
export const withMinusSign = (text: string): string => text.replace(/-/g, "−");
