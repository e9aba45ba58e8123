import { existsSync, statSync } from "node:fs";
import { dirname, extname, relative, resolve, sep } from "node:path";
import { globSync } from "tinyglobby";

export interface Found {
  readonly path: string;
  /** Its path without the extension, below the folder that all the scenes share. */
  readonly name: string;
  readonly isEmptyFolder: boolean;
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

const isWithin = (folder: string, path: string): boolean =>
  `${path}${sep}`.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** An argument that leads nowhere is returned as it is, so that it fails as one scene and does not stop the rest. */
export function findScenes(args: readonly string[], out: string): Found[] {
  // This maps each scene's absolute path to the one that messages show.
  const paths = new Map<string, string>();
  const folders: string[] = [];
  for (const arg of args) {
    const matches = withoutOutputs(matchesOf(arg), arg, out);
    for (const match of matches) paths.set(match, relative(".", match));
    if (matches.length === 0) {
      paths.set(resolve(arg), arg);
      folders.push(dirname(resolve(arg)));
    } else if (isFolder(arg)) folders.push(resolve(arg));
    else folders.push(...matches.map(dirname));
  }
  const shared = sharedFolder(folders);
  const found = [...paths].map(([absolute, path]) => ({
    path,
    name: nameBelow(shared, absolute),
    isEmptyFolder: isFolder(absolute),
  }));
  return found.sort(byName);
}

/** The absolute paths of the scenes in a folder, or of the files that a glob matches. A file's own name has none. */
function matchesOf(arg: string): string[] {
  if (!existsSync(arg)) return globSync(arg, { absolute: true }).map((match) => resolve(match));
  if (!isFolder(arg)) return [];
  const options = { cwd: arg, absolute: true, caseSensitiveMatch: false, ignore: "**/node_modules/**" };
  return globSync("**/*.{yaml,yml,json}", options).map((match) => resolve(match));
}

/** What an earlier run wrote is not input, unless the scenes are kept in that very folder. */
function withoutOutputs(matches: string[], arg: string, out: string): string[] {
  const outFolder = resolve(out);
  return isWithin(outFolder, resolve(arg)) ? matches : matches.filter((match) => !isWithin(outFolder, match));
}

function sharedFolder(folders: readonly string[]): string {
  let shared = folders[0];
  for (const folder of folders) {
    while (!isWithin(shared, folder) && shared !== dirname(shared)) shared = dirname(shared);
  }
  return shared;
}

function nameBelow(folder: string, path: string): string {
  const withoutExtension = path.slice(0, path.length - extname(path).length);
  return relative(folder, withoutExtension).replaceAll(sep, "/");
}

/** Numbers are padded to so many digits, which puts 9 before 10. */
const SORTED_DIGITS = 12;

/** The name comes again at the end, to part names that differ only in leading zeros. */
function sortKey({ name, path }: Found): string {
  return `${name}\0${extname(path)}`.replace(/\d+/g, (digits) => digits.padStart(SORTED_DIGITS, "0")) + name;
}

/** It compares code units, so that every machine finds the same order whatever its locale. */
function byName(a: Found, b: Found): number {
  const first = sortKey(a);
  const second = sortKey(b);
  if (first === second) return 0;
  return first < second ? -1 : 1;
}
