const CAPACITY = 32;

/** Keeps the latest tables: a plane asks for the same few pairs of parameters at every pixel. */
export function rememberRecent<Table>(build: (a: number, b: number) => Table): (a: number, b: number) => Table {
  const recent: { a: number; b: number; table: Table }[] = [];
  return (a, b) => {
    for (const entry of recent) if (entry.a === a && entry.b === b) return entry.table;
    const table = build(a, b);
    recent.unshift({ a, b, table });
    if (recent.length > CAPACITY) recent.pop();
    return table;
  };
}
