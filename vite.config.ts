import { build, type Plugin } from "vite";
import { defineConfig } from "vitest/config";
import manifest from "./package.json" with { type: "json" };
import { sceneJsonSchema } from "./src/scene/json-schema.ts";
import { nativeSource } from "./test/support/native-source.ts";

/** `./worker.ts?script` is that module bundled into a string, so threads need no file of their own beside the library. */
export function scriptImports(): Plugin {
  return {
    name: "script-imports",
    enforce: "pre",
    async load(id) {
      if (!id.endsWith("?script")) return undefined;
      const lib = { entry: id.replace(/\?script$/, ""), name: "dynplaneWorker", formats: ["iife" as const] };
      const rolldownOptions = { external: ["gmp-wasm"] };
      const [bundle] = [
        await build({ configFile: false, logLevel: "warn", build: { lib, write: false, rolldownOptions } }),
      ].flat();
      if (!("output" in bundle)) return undefined;
      const [script] = bundle.output;
      // So that a watcher bundles it again when one of its modules changes.
      for (const file of script.moduleIds.filter((name) => !name.startsWith("\0"))) this.addWatchFile(file);
      return `export default ${JSON.stringify(script.code)};`;
    },
  };
}

const schemaFile: Plugin = {
  name: "scene-schema",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "scene.schema.json", source: JSON.stringify(sceneJsonSchema(), null, 1) });
  },
};

const packages = Object.keys({
  ...manifest.dependencies,
  ...manifest.optionalDependencies,
});

export default defineConfig({
  plugins: [scriptImports(), schemaFile, nativeSource],
  define: { DYNPLANE_VERSION: JSON.stringify(manifest.version) },
  build: {
    lib: {
      entry: {
        index: "src/index.ts",
        draw: "src/draw.ts",
        fde: "src/fde.ts",
        "fde-node": "src/fde-node.ts",
        interactive: "src/interactive.ts",
        "interactive-node": "src/interactive-node.ts",
        node: "src/node.ts",
        cli: "src/cli/main.ts",
      },
      formats: ["es"],
    },
    target: "es2023",
    minify: false,
    // What is not a dependency is bundled: packages of many small files, which take longer to load than a plane to draw.
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      external: (id) => id.startsWith("node:") || packages.some((name) => `${id}/`.startsWith(`${name}/`)),
    },
  },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/own-cache.ts"],
    // Files share a process, and with it the loaded source, the optimised code and the compiled kernels.
    isolate: false,
    tags: [{ name: "slow", timeout: process.env.FUZZ_TIMES ? 0 : 600_000 }],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
