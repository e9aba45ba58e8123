import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

/** Vite's own list leaves out what the workers bundle. */
export function licenses(): { collect: () => Plugin; write: Plugin } {
  const folders = new Set<string>();
  const collect = (): Plugin => ({
    name: "collect-licenses",
    moduleParsed({ id }) {
      const [folder] = /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? [];
      if (folder) folders.add(folder);
    },
  });
  const noticeOf = (folder: string): string => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|copying)/i.test(file));
    return [`# ${name} ${version} (${license})`, ...files.map((file) => readFileSync(join(folder, file), "utf8"))].join(
      "\n\n",
    );
  };
  const write: Plugin = {
    name: "write-licenses",
    generateBundle() {
      this.emitFile({
        type: "asset",
        fileName: "licenses.txt",
        source: [...folders].sort().map(noticeOf).join("\n\n"),
      });
    },
  };
  return { collect, write };
}
