// Vitest reaches each imported name through a getter, which makes numerical code several times slower. So the source is
// compiled file by file before a run, and Node loads it itself. Vitest's native module runner would do the same, but it
// needs a Node that strips types, and knows no `?script` imports.
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { build, normalizePath, type Plugin } from "vite";
import manifest from "../../package.json" with { type: "json" };

const SOURCE = `${normalizePath(resolve("src"))}/`;
const TESTS = `${normalizePath(resolve("test"))}/`;
const COMPILED = resolve("node_modules/.cache/dynplane");

/** In the mode `watch` it stands aside, so that Vitest sees which tests import a changed file. */
export const nativeSource: Plugin = {
  name: "native-source",
  apply: (_, { command, mode }) => command === "serve" && mode !== "watch",
  enforce: "pre",
  config: () => ({ test: { globalSetup: "test/support/native-source.ts", env: { THIS_RUN_FOLDER: COMPILED } } }),
  resolveId(id, importer) {
    if (!id.startsWith(".") || !importer?.startsWith(TESTS)) return undefined;
    const path = normalizePath(resolve(importer, "..", id));
    if (!path.startsWith(SOURCE)) return undefined;
    return normalizePath(resolve(COMPILED, path.slice(SOURCE.length).replace(/\.ts$/, ".js")));
  },
};

/** Packages stay outside, but for those that the build bundles because they are slow to load. */
const isExternal = (id) => /^[\w@]/.test(id) && !/^(?:src\/|zod|d3-array|internmap)/.test(id);

export async function setup() {
  const { scriptImports } = await import("../../vite.config.ts");
  const modules = readdirSync("src", { recursive: true }).filter(
    (path) => path.endsWith(".ts") && !path.endsWith(".d.ts"),
  );
  await build({
    configFile: false,
    logLevel: "error",
    plugins: [scriptImports()],
    define: { DYNPLANE_VERSION: JSON.stringify(manifest.version) },
    build: {
      outDir: COMPILED,
      emptyOutDir: true,
      minify: false,
      target: "es2023",
      lib: { entry: modules.map((path) => `src/${path}`), formats: ["es"] },
      rolldownOptions: {
        external: isExternal,
        output: { preserveModules: true, preserveModulesRoot: "src", entryFileNames: "[name].js" },
      },
    },
  });
}
