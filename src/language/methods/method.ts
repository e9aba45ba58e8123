export interface Method {
  readonly name: string;
  readonly title: string;
  /** The order at a simple root, with the default parameters. This is what is measured, even where the source claims more. */
  readonly order: number;
  /** The parameters and their defaults. */
  readonly params: Readonly<Record<string, number>>;
  readonly source: string;
  /** What a user should know before publishing a picture of it. */
  readonly note?: string;
  /** The steps are in the scheme language, exactly as a user's `steps`. */
  readonly steps: string;
}

export function method(entry: Omit<Method, "params"> & Partial<Method>): Method {
  return { params: {}, ...entry, steps: entry.steps.trim().replace(/\n\s+/g, "\n") };
}
