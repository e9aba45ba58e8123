import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

/** The folder of the package that a module belongs to. The id of a virtual module has a null character. */
const PACKAGE_FOLDER = /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENSE_FILE = /^(?:licen[cs]e|copying)/i;

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8");
  const { name, version, license } = JSON.parse(read("package.json"));
  const files = readdirSync(folder).filter((file) => LICENSE_FILE.test(file));
  return [`# ${name} ${version} (${license})`, ...files.map(read)].join("\n\n");
}

/** Lists the licences of the bundled packages. Vite's own list leaves out what the workers bundle. */
export function licenses(): { collect: () => Plugin; write: Plugin } {
  const folders = new Set<string>();
  const collect = (): Plugin => ({
    name: "collect-licenses",
    moduleParsed({ id }) {
      const folder = PACKAGE_FOLDER.exec(id)?.[0];
      if (folder) folders.add(folder);
    },
  });
  const write: Plugin = {
    name: "write-licenses",
    generateBundle() {
      const source = [...folders].sort().map(noticeOf).join("\n\n");
      this.emitFile({ type: "asset", fileName: "licenses.txt", source });
    },
  };
  return { collect, write };
}
