import { type Assets, createToolkit, type Toolkit } from "../../figure/formats/toolkit.ts";

/** Where a page serves the files that a figure with text needs. */
export type AssetUrls = Record<keyof Assets, string | URL>;

export function browserToolkit(urls: AssetUrls): Toolkit {
  const fetching = (name: keyof Assets) => async (): Promise<Uint8Array> => {
    const response = await fetch(urls[name]);
    if (!response.ok) throw new Error(`${urls[name]} did not load (status ${response.status})`);
    return new Uint8Array(await response.arrayBuffer());
  };
  const assets = { regularFont: fetching("regularFont"), italicFont: fetching("italicFont"), resvg: fetching("resvg") };
  return createToolkit(assets);
}
