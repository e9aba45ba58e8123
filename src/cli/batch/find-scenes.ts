import { existsSync, statSync } from "node:fs";
import { dirname, extname, relative, resolve, sep } from "node:path";
import { globSync } from "tinyglobby";

export interface Found {
  readonly path: string;
  /** Its path without the extension, below the folder that all the scenes share. */
  readonly name: string;
  readonly isEmptyFolder: boolean;
}

/** Nothing if there is no such path. */
const isFolderAt = (path: string): boolean | undefined => (existsSync(path) ? statSync(path).isDirectory() : undefined);

const isWithin = (folder: string, path: string): boolean =>
  `${path}${sep}`.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** By code unit and with numbers in order, so that every machine finds the same order. */
function byName(a: Found, b: Found): number {
  const [p, q] = [a, b].map(
    ({ name, path }) => `${name}\0${extname(path)}`.replace(/\d+/g, (digits) => digits.padStart(12, "0")) + name,
  );
  return p < q ? -1 : p > q ? 1 : 0;
}

/** An argument that leads nowhere is returned as it is, so that it fails as one scene and does not stop the rest. */
export function findScenes(args: readonly string[], out: string): Found[] {
  const paths = new Map<string, string>();
  const folders: string[] = [];
  for (const arg of args) {
    const isFolder = isFolderAt(arg);
    const matches =
      isFolder === undefined
        ? globSync(arg, { absolute: true })
        : isFolder
          ? globSync("**/*.{yaml,yml,json}", {
              cwd: arg,
              absolute: true,
              caseSensitiveMatch: false,
              ignore: "**/node_modules/**",
            })
          : [];
    // What an earlier run wrote is not input, unless the scenes are kept in that very folder.
    const skipsOut = !isWithin(resolve(out), resolve(arg));
    const wanted = matches
      .map((match) => resolve(match))
      .filter((match) => !(skipsOut && isWithin(resolve(out), match)));
    for (const match of wanted) paths.set(match, relative(".", match));
    if (wanted.length === 0) paths.set(resolve(arg), arg);
    folders.push(
      ...(isFolder && wanted.length > 0 ? [resolve(arg)] : (wanted.length > 0 ? wanted : [resolve(arg)]).map(dirname)),
    );
  }
  let shared = folders[0];
  for (const folder of folders)
    while (!isWithin(shared, folder) && shared !== dirname(shared)) shared = dirname(shared);
  const nameOf = (path: string): string =>
    relative(shared, path.slice(0, path.length - extname(path).length))
      .split(sep)
      .join("/");
  return [...paths]
    .map(([absolute, path]) => ({ path, name: nameOf(absolute), isEmptyFolder: isFolderAt(absolute) === true }))
    .sort(byName);
}
