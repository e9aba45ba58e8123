import { readdir, readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import { extname, join, relative, sep } from "node:path";

export const HOST = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
  ".ttf": "font/ttf",
};

/** Kernels are WebAssembly that the page compiles, threads start from blobs, and regl builds its draw calls as code. */
const POLICY =
  "default-src 'self'; script-src 'self' blob: 'unsafe-eval'; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

/** By their addresses. They are read beforehand, so that no request ever becomes a path on the disk. */
export async function readSite(folder: string): Promise<Map<string, Uint8Array>> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  const read = async (path: string) =>
    [`/${relative(folder, path).replaceAll(sep, "/")}`, await readFile(path)] as const;
  return new Map(await Promise.all(paths.map(read)));
}

/** To this machine alone. Port 0 is any free one. */
export function serve(files: ReadonlyMap<string, Uint8Array>, port: number): Promise<Server> {
  const server = createServer(({ method, url = "/", headers }, response) => {
    const path = url.replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
    const body = files.get(path);
    // Another site's name can be made to point here, and its pages could then read the scene.
    const isLocal = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i.test(headers.host ?? "");
    const status = !isLocal ? 403 : method !== "GET" && method !== "HEAD" ? 405 : body ? 200 : 404;
    response.writeHead(status, {
      "content-type": (status === 200 && TYPES[extname(path)]) || "text/plain; charset=utf-8",
      "content-security-policy": POLICY,
      "x-content-type-options": "nosniff",
      // The names of the assets hold their hashes.
      "cache-control": status === 200 && path.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-store",
    });
    response.end(status === 200 ? body : undefined);
  });
  return new Promise((resolve, reject) => server.once("error", reject).listen(port, HOST, () => resolve(server)));
}
