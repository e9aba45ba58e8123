import { readdir, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { extname, join, relative, sep } from "node:path";

export const HOST = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".webp": "image/webp",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
  ".ttf": "font/ttf",
};

/** Kernels are WebAssembly that the page compiles, threads start from blobs, and regl builds its draw calls as code. */
const POLICY =
  "default-src 'self'; script-src 'self' blob: 'unsafe-eval'; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

/** Gives the files by their addresses. They are read beforehand, so that no request ever becomes a path on the disk. */
export async function readSite(folder: string): Promise<Map<string, Uint8Array>> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  const contents = await Promise.all(paths.map((path) => readFile(path)));
  const addressOf = (path: string): string => `/${relative(folder, path).replaceAll(sep, "/")}`;
  return new Map(paths.map((path, k) => [addressOf(path), contents[k]]));
}

const STATUS = { ok: 200, forbidden: 403, notFound: 404, methodNotAllowed: 405 };

/** Serves the files to this machine alone. Port 0 is any free one. */
export function serve(files: ReadonlyMap<string, Uint8Array>, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    const path = pathOf(request);
    const body = files.get(path);
    const status = statusOf(request, body !== undefined);
    const isServed = status === STATUS.ok;
    const type = isServed ? TYPES[extname(path)] : undefined;
    // The names of the assets hold their hashes.
    const isImmutable = isServed && path.startsWith("/assets/");
    response.writeHead(status, {
      "content-type": type ?? "text/plain; charset=utf-8",
      "content-security-policy": POLICY,
      "x-content-type-options": "nosniff",
      "cache-control": isImmutable ? "max-age=31536000, immutable" : "no-store",
    });
    response.end(isServed ? body : undefined);
  });
  return new Promise((resolve, reject) => {
    server.once("error", reject);
    server.listen(port, HOST, () => resolve(server));
  });
}

function pathOf({ url = "/" }: IncomingMessage): string {
  const [path] = url.split("?");
  return path === "/" ? "/index.html" : path;
}

function statusOf({ method, headers }: IncomingMessage, hasFile: boolean): number {
  // Another site's name can be made to point here, and its pages could then read the scene.
  const isLocal = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i.test(headers.host ?? "");
  if (!isLocal) return STATUS.forbidden;
  if (method !== "GET" && method !== "HEAD") return STATUS.methodNotAllowed;
  return hasFile ? STATUS.ok : STATUS.notFound;
}
