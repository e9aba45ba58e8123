import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vite";
import { scriptImports } from "../vite.config.ts";
import { licenses } from "./licenses-plugin.ts";

const source = (name: string): string => fileURLToPath(new URL(`../src/${name}`, import.meta.url));

/** Every browser that can run the page reads WOFF2, and KaTeX's other two formats are 900 kB. */
const woff2Only: Plugin = {
  name: "woff2-only",
  enforce: "pre",
  transform(code, id) {
    if (!id.includes("katex") || !id.endsWith(".css")) return undefined;
    return code.replace(/,url\([^)]*\) format\("(?:woff|truetype)"\)/g, "");
  },
};

const notices = licenses();

export default defineConfig({
  // Addresses are relative, so that the site works under any path.
  base: "./",
  plugins: [scriptImports(), woff2Only, notices.collect(), notices.write],
  resolve: {
    alias: {
      "dynplane/draw": source("draw.ts"),
      "dynplane/interactive": source("interactive.ts"),
      dynplane: source("index.ts"),
    },
  },
  worker: { format: "es", plugins: () => [scriptImports(), notices.collect()] },
  // Otherwise the first export or deep zoom under `npm run dev` would reload the page.
  optimizeDeps: {
    entries: ["main.tsx", "worker/main.ts"],
    rolldownOptions: { transform: { jsx: { importSource: "preact" } } },
  },
  build: {
    outDir: "../dist/explorer",
    emptyOutDir: true,
    target: "es2023",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 700,
  },
});
