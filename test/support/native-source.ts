// Vitest reaches each imported name through a getter, which makes numerical code several times slower. So the source is
// compiled file by file before a run, and Node loads it itself.
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { build, normalizePath, type Plugin } from "vite";
import { COMPILED } from "./this-run.ts";

const SOURCE = `${normalizePath(resolve("src"))}/`;
const TESTS = `${normalizePath(resolve("test"))}/`;

export const nativeSource: Plugin = {
  name: "native-source",
  apply: "serve",
  enforce: "pre",
  resolveId(id, importer) {
    const path = id.startsWith(".") && importer?.startsWith(TESTS) ? normalizePath(resolve(importer, "..", id)) : "";
    if (path.startsWith(SOURCE))
      return normalizePath(resolve(COMPILED, path.slice(SOURCE.length).replace(/\.ts$/, ".js")));
  },
};

export async function setup() {
  const { scriptImports } = await import("../../vite.config.ts");
  const input = readdirSync("src", { recursive: true }).flatMap((path) =>
    /(?<!\.d)\.ts$/.test(path) ? `src/${path}` : [],
  );
  await build({
    ...{ configFile: false, logLevel: "error", plugins: [scriptImports()] },
    define: { DYNPLANE_VERSION: JSON.stringify("test") },
    build: {
      ...{
        outDir: COMPILED,
        emptyOutDir: true,
        minify: false,
        target: "es2023",
        lib: { entry: input, formats: ["es"] },
      },
      rolldownOptions: {
        external: (id) => /^[\w@]/.test(id) && !/^(?:src\/|zod|d3-array|internmap)/.test(id),
        output: { preserveModules: true, preserveModulesRoot: "src", entryFileNames: "[name].js" },
      },
    },
  });
}
