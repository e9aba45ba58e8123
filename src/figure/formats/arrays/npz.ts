import { Zip, ZipDeflate } from "fflate";
import { bytesOf, concat, littleEndian16, utf8 } from "../bytes.ts";
import type { NamedArray } from "./named-array.ts";

// NumPy's .npz: a zip archive of files in version 1.0 of the NPY format, which `numpy.lib.format` specifies.

/** The name of the string that stands beside the arrays. */
export const ABOUT = "about";

/** Every header is padded to this length, so that the values are aligned and a reader need not parse it. */
export const NPY_HEADER_BYTES = 128;

const MAGIC = concat([[0x93], utf8("NUMPY")]);
const VERSION = [1, 0];
/** What is left of the header after the magic string, the version and two bytes of length. */
const DICTIONARY_BYTES = NPY_HEADER_BYTES - MAGIC.length - VERSION.length - 2;

const PIECE_BYTES = 2 ** 22;

interface Member {
  readonly name: string;
  /** NumPy's code for the type of an element. */
  readonly dtype: string;
  readonly shape: readonly number[];
  readonly bytes: Uint8Array;
}

/** Beside the arrays, the archive has one string: the `facts`, as JSON. */
export function* encodeNpz(arrays: readonly NamedArray[], facts: object): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const members = [...arrays.map(arrayMember), textMember(ABOUT, JSON.stringify(facts))];
  for (const member of members) {
    const file = new ZipDeflate(`${member.name}.npy`, { level: 1 });
    // The date is fixed, so that one plane always gives one file.
    file.mtime = new Date(2000, 0, 1);
    zip.add(file);
    file.push(npyHeader(member));
    // An empty array needs a last piece too.
    const pieces = Math.max(1, Math.ceil(member.bytes.length / PIECE_BYTES));
    for (let k = 0; k < pieces; k++) {
      file.push(member.bytes.subarray(k * PIECE_BYTES, (k + 1) * PIECE_BYTES), k === pieces - 1);
      yield* ready.splice(0);
    }
  }
  zip.end();
  yield* ready;
}

function arrayMember({ name, values, shape }: NamedArray): Member {
  return { name, dtype: values instanceof Int32Array ? "<i4" : "<f8", shape, bytes: bytesOf(values) };
}

/** NumPy keeps a string as UTF-32. */
function textMember(name: string, text: string): Member {
  const codePoints = Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0);
  return { name, dtype: `<U${codePoints.length}`, shape: [], bytes: bytesOf(codePoints) };
}

function npyHeader({ dtype, shape }: Member): Uint8Array {
  const tuple = shape.map((length) => `${length},`).join(" ");
  const dictionary = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const padded = `${dictionary.padEnd(DICTIONARY_BYTES - 1)}\n`;
  return concat([MAGIC, VERSION, littleEndian16(padded.length), utf8(padded)]);
}
