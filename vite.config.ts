import { build, type Plugin, parseSync, Visitor } from "vite";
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

const isWithin = (id: string, names: readonly string[]): boolean =>
  names.some((name) => `${id}/`.startsWith(`${name}/`));
const isExternal = (id: string): boolean => id.startsWith("node:") || isWithin(id, packages);
const define = { DYNPLANE_VERSION: JSON.stringify(manifest.version) };

/** The command has its own copy of these dependencies, which are little code in many files. */
const PACKAGES_IN_COMMAND = ["d3-color", "d3-scale-chromatic", "yaml"];

/** Makes a CommonJS bundle into the function that src/cli/start.ts calls. */
const commandFunction: Plugin = {
  name: "command-function",
  renderChunk(code, { fileName }) {
    const whole = /__toESM\(require\(.*/.exec(code);
    if (whole) this.error(`the command cannot wait to load ${whole[0]}; import names from it, or use import()`);
    const starts: number[] = [];
    new Visitor({ ImportExpression: ({ start }) => void starts.push(start) }).visit(parseSync(fileName, code).program);
    let body = code;
    for (const start of starts.sort((a, b) => b - a)) body = `${body.slice(0, start)}__host.${body.slice(start)}`;
    return `(function (exports, require, __host) {\n"use strict";\n${body}\n});`;
  },
};

/** The command is two files: all its code as one script, and the small module that starts it. */
const commandFiles: Plugin = {
  name: "command-files",
  async writeBundle({ dir }) {
    const common = { outDir: dir, emptyOutDir: false, target: "es2023", minify: false, ssr: true };
    await build({
      configFile: false,
      logLevel: "warn",
      plugins: [scriptImports(), commandFunction],
      define: { ...define, "import.meta": "__host.meta" },
      ssr: { noExternal: true },
      build: {
        ...common,
        license: { fileName: "command-licenses.md" },
        rolldownOptions: {
          input: "src/cli/main.ts",
          checks: { bundlerTimings: false },
          external: (id) => isExternal(id) && !isWithin(id, PACKAGES_IN_COMMAND),
          output: {
            format: "cjs",
            entryFileNames: "command.js",
            codeSplitting: false,
            // Text in ASCII, without comments, is read several times as fast.
            comments: false,
            minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
          },
        },
      },
    });
    await build({
      configFile: false,
      logLevel: "warn",
      build: { ...common, rolldownOptions: { input: { cli: "src/cli/start.ts" } } },
    });
  },
};

export default defineConfig({
  plugins: [scriptImports(), schemaFile, commandFiles, nativeSource],
  define,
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
      },
      formats: ["es"],
    },
    target: "es2023",
    minify: false,
    // What is not a dependency is bundled: packages of many small files, which take longer to load than a plane to draw.
    license: { fileName: "licenses.md" },
    rolldownOptions: { external: isExternal, checks: { bundlerTimings: false } },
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
