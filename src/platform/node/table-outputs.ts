import { utf8 } from "../../figure/formats/bytes.ts";
import { formatTable } from "../../figure/runs/table.ts";
import type { Solution } from "../../runs/solve.ts";
import type { TableKeys } from "../../scene/scene.ts";
import { writeTogether } from "./files.ts";

export const TABLE_EXTENSIONS = { txt: "text", csv: "csv", md: "markdown", tex: "latex", json: "json" } as const;
export type TableExtension = keyof typeof TABLE_EXTENSIONS;

export function tableText(
  { runs, warnings }: Solution,
  format: (typeof TABLE_EXTENSIONS)[TableExtension],
  keys?: TableKeys,
): string {
  return format === "json" ? `${JSON.stringify({ runs, warnings }, null, 2)}\n` : formatTable({ runs }, format, keys);
}

export function writeTables(
  solution: Solution,
  destinations: readonly { path: string; format: TableExtension }[],
  keys: TableKeys | undefined,
): Promise<void> {
  return writeTogether(
    destinations.map(({ path, format }) => ({
      path,
      contents: [utf8(tableText(solution, TABLE_EXTENSIONS[format], keys))],
    })),
  );
}
