import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";
import { DeviceError } from "../../../kernel/backends/engine.ts";

export interface Compiler {
  /** What messages call it. */
  readonly name: string;
  readonly program: string;
  /** The further words of `CC`. */
  readonly args: readonly string[];
  /** This changes when the compiler is replaced, and is found without running it. */
  readonly identity: string;
}

const USUAL_NAMES = ["cc", "gcc", "clang"];

/** The compiler that `CC` names, or else the first of the usual ones. Throws a `DeviceError` if there is none. */
export function findCompiler(): Compiler {
  const command = process.env.CC?.trim();
  if (command) {
    // A path may have spaces in it.
    const named = compilerOf([command]) ?? compilerOf(wordsOf(command));
    if (named) return named;
    throw new DeviceError(`CC is "${command}", which is no program that can run here; correct it, or unset it`);
  }
  for (const name of USUAL_NAMES) {
    const usual = compilerOf([name]);
    if (usual) return usual;
  }
  throw new DeviceError(`no C compiler was found (${USUAL_NAMES.join(", ")}); ${howToInstall()}, or name one in CC`);
}

function howToInstall(): string {
  if (process.platform === "darwin") return 'install one with "xcode-select --install"';
  return process.platform === "win32" ? "install MinGW-w64's gcc" : "install gcc or clang";
}

/** Splits at spaces outside quotes. Nothing else that a shell would read has a meaning. */
function wordsOf(command: string): string[] {
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

function compilerOf(words: readonly string[]): Compiler | undefined {
  const [first, ...rest] = words;
  const program = findProgram(first);
  if (!program) return undefined;
  // In "ccache gcc", the compiler is the second word.
  const launched = rest.filter((word) => !word.startsWith("-")).flatMap((word) => findProgram(word) ?? []);
  const files = [program, ...launched].flatMap(withDisguised).map(fileBehind);
  if (!files.every((file) => file !== undefined)) return undefined;
  return {
    name: words.join(" "),
    program,
    args: rest,
    identity: JSON.stringify([basename(program), rest, files.map(stampOf)]),
  };
}

const LAUNCHERS = ["ccache", "sccache", "distcc", "icecc"];

/** A launcher may be linked under a compiler's name, and then runs the next program of that name on the path. */
function withDisguised(program: string): string[] {
  const launcher = basename(realpathSync(program));
  const isDisguise = LAUNCHERS.includes(launcher) && basename(program) !== launcher;
  return isDisguise ? [program, ...placesOf(basename(program)).filter(isProgram)] : [program];
}

const findProgram = (name: string): string | undefined => placesOf(name).find(isProgram);

function placesOf(name: string): string[] {
  // A relative entry of PATH would run whatever is called "cc" in the folder of a scene.
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  const paths = basename(name) === name ? folders.map((folder) => join(folder, name)) : [resolve(name)];
  const endings = process.platform === "win32" ? [".exe", ""] : [""];
  return paths.flatMap((path) => endings.map((ending) => path + ending));
}

function isProgram(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const APPLE_STUBS = ["/usr/bin/cc", "/usr/bin/gcc", "/usr/bin/clang"];
const APPLE_DEVELOPER_FOLDERS = [
  "/var/select/developer_dir",
  "/var/db/xcode_select_link",
  "/Applications/Xcode.app/Contents/Developer",
  "/Library/Developer/CommandLineTools",
];
const CLANG_IN_DEVELOPER_FOLDER = ["usr/bin/clang", "Toolchains/XcodeDefault.xctoolchain/usr/bin/clang"];

/**
 * The file that does a program's work. On macOS the compilers in /usr/bin are stubs, which open a dialog that offers
 * the developer tools if those are missing. Then there is no such file, and the stub must not be run.
 */
function fileBehind(program: string): string | undefined {
  const file = realpathSync(program);
  const isStub = process.platform === "darwin" && (APPLE_STUBS.includes(program) || APPLE_STUBS.includes(file));
  if (!isStub) return file;
  const chosen = process.env.DEVELOPER_DIR;
  const folders = chosen ? [chosen, join(chosen, "Contents/Developer")] : APPLE_DEVELOPER_FOLDERS;
  const places = folders.flatMap((folder) => CLANG_IN_DEVELOPER_FOLDER.map((clang) => join(folder, clang)));
  return places.find((place) => existsSync(place));
}

function stampOf(file: string): string {
  const { size, mtimeMs } = statSync(file);
  return `${file} ${size} ${mtimeMs}`;
}
