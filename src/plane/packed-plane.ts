// A plane keeps its pixels packed, and unpacks each of its two public arrays when that is first read.

import type { PackedFates } from "../kernel/backends/engine.ts";
import type { Plane } from "./report.ts";

/** Reading an array replaces its entry here, so a program's changes to it are what is drawn. */
type Pixels = { -readonly [Name in keyof PackedFates]: PackedFates[Name] };

const pixelsOfPlane = new WeakMap<Plane, Pixels>();

export function packedPlane({ label, iterations }: PackedFates, rest: Omit<Plane, "label" | "iterations">): Plane {
  const pixels: Pixels = { label, iterations };
  const unpacked = (name: keyof Pixels): Int32Array => {
    const array = pixels[name];
    // A program gets memory of its own, which it may transfer, and not a part of a larger or a shared buffer.
    const isOwn =
      array instanceof Int32Array &&
      array.buffer instanceof ArrayBuffer &&
      array.byteLength === array.buffer.byteLength;
    const wide = isOwn ? array : new Int32Array(array);
    pixels[name] = wide;
    return wide;
  };
  const plane = {
    get label() {
      return unpacked("label");
    },
    set label(array) {
      pixels.label = array;
    },
    get iterations() {
      return unpacked("iterations");
    },
    set iterations(array) {
      pixels.iterations = array;
    },
    ...rest,
  };
  pixelsOfPlane.set(plane, pixels);
  return plane;
}

/** The pixels of any plane, without unpacking them. */
export function pixelsOf(plane: Plane): PackedFates {
  const { label, iterations } = pixelsOfPlane.get(plane) ?? plane;
  return { label, iterations };
}

/** The same plane with some fields changed. Spreading it would unpack it. */
export function planeWith(plane: Plane, changes: Partial<Omit<Plane, "label" | "iterations">>): Plane {
  const { x, y, exact, table, curves, report, scene } = plane;
  const optional = { ...(exact && { exact }), ...(table && { table }), ...(curves && { curves }) };
  return packedPlane(pixelsOf(plane), { x, y, ...optional, report, scene, ...changes });
}
