// V8 compiles a function when it is first called, and can hand over all the bytecode that a script has so far. That is
// kept in the user's cache, in one file for each command. Whatever goes wrong with it, the script is simply compiled.
import { isAscii } from "node:buffer";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
// Node 21 has no `crc32`, and would refuse to import it by name.
import zlib from "node:zlib";
import { cacheFolder } from "../platform/node/cache-folder.ts";

/** Other options call other functions, so a file is written again for each of the first few command lines. */
const MAX_COMMAND_LINES = 8;
/** A long run gains nothing from the cache, and V8 drops the bytecode of its start meanwhile. */
const LONG_RUN_MS = 10_000;
const MAX_FILES = 24;
const ONLY_FOR_OWNER = 0o600;

// A file has a checksum of all the rest, a place for the checksum of each command line, and then the bytecode.
const WORD_BYTES = 4;
/** V8 copies bytecode that does not begin at a multiple of 8. */
const HEADER_BYTES = 8 * Math.ceil((WORD_BYTES * (1 + MAX_COMMAND_LINES)) / 8);
const NO_COMMAND_LINE = 0;

interface Entry {
  readonly bytecode: Buffer;
  /** The checksums of the command lines whose functions are in the bytecode. */
  readonly commandLines: readonly number[];
}

interface Place {
  readonly file: string;
  /** This stands for all that the bytecode depends on. The file's checksum starts from it. */
  readonly key: number;
}

export interface CachedScript {
  readonly script: Script;
  /** Keeps the bytecode, if this run may have added to it. It is called after the work, and never throws. */
  save(): void;
}

export function compileWithCache(path: string, args: readonly string[]): CachedScript {
  const source = readFileSync(path);
  const place = attempt(() => placeFor(path, source, args));
  const entry = place && attempt(() => readEntry(place));
  const text = source.toString(isAscii(source) ? "latin1" : "utf8");
  const script = new Script(text, { filename: path, cachedData: entry?.bytecode });
  const known = entry && !script.cachedDataRejected ? entry.commandLines : [];

  function save(): void {
    if (!place || known.length === MAX_COMMAND_LINES || performance.now() > LONG_RUN_MS) return;
    const commandLine = zlib.crc32(JSON.stringify(args));
    if (known.includes(commandLine)) return;
    writeEntry(place, { bytecode: script.createCachedData(), commandLines: [...known, commandLine] });
    removeOldest(dirname(place.file));
  }
  return { script, save: () => attempt(save) };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** V8 itself checks only its version, its flags and the length of the source. Bytecode does not depend on the CPU. */
function placeFor(path: string, source: Buffer, [first = ""]: readonly string[]): Place {
  const { version, platform, arch, execPath, execArgv, env } = process;
  const node = [version, platform, arch, execPath, statSync(execPath).size, execArgv, env.NODE_OPTIONS];
  const key = zlib.crc32(JSON.stringify([path, node]), zlib.crc32(source));
  const command = /^[a-z]+$/.test(first) ? first : "dynplane";
  return { file: join(cacheFolder("code"), `${command}-${key.toString(16)}.bin`), key };
}

const checksumOf = (bytes: Buffer, key: number): number => zlib.crc32(bytes.subarray(WORD_BYTES), key);

/** V8 trusts bytecode, and would crash on a damaged file. */
function readEntry({ file, key }: Place): Entry | undefined {
  const bytes = readFileSync(file);
  if (bytes.length <= HEADER_BYTES || bytes.readUInt32LE(0) !== checksumOf(bytes, key)) return undefined;
  const words = Array.from({ length: MAX_COMMAND_LINES }, (_, k) => bytes.readUInt32LE(WORD_BYTES * (1 + k)));
  return { bytecode: bytes.subarray(HEADER_BYTES), commandLines: words.filter((word) => word !== NO_COMMAND_LINE) };
}

/** The file gets its name when it is whole, since many jobs may start at once. */
function writeEntry({ file, key }: Place, { bytecode, commandLines }: Entry): void {
  const bytes = Buffer.concat([Buffer.alloc(HEADER_BYTES), bytecode]);
  for (const [k, commandLine] of commandLines.entries()) bytes.writeUInt32LE(commandLine, WORD_BYTES * (1 + k));
  bytes.writeUInt32LE(checksumOf(bytes, key), 0);
  const temporary = `${file}.${Math.random().toString(36).slice(2)}.part`;
  try {
    writeFileSync(temporary, bytes, { flag: "wx", mode: ONLY_FOR_OWNER });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function removeOldest(folder: string): void {
  const names = readdirSync(folder).filter((name) => /\.(?:bin|part)$/.test(name));
  if (names.length <= MAX_FILES) return;
  const files = names.map((name) => ({ name, written: attempt(() => statSync(join(folder, name)).mtimeMs) ?? 0 }));
  files.sort((a, b) => b.written - a.written);
  for (const { name } of files.slice(MAX_FILES)) rmSync(join(folder, name), { force: true });
}
