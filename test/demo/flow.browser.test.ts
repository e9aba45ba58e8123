import { afterAll, beforeAll, expect, test } from "vitest";
import { workspaceAt } from "../../demo/state/address.ts";
import { GRAPHICS, launchChromium } from "../support/browser.ts";
import { after, openPage, shareLike, startExplorer } from "../support/explorer.ts";
import { SLOW } from "../support/slow.ts";

let server;
let browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([startExplorer(), launchChromium([], GRAPHICS.plain)]);
});
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

test(
  "a flow is chosen, edited and drawn as the library draws it, and the iteration waits meanwhile",
  SLOW,
  async () => {
    const page = await openPage(browser, `${server.url}#f=z^5-1&method=halley`, {
      viewport: { width: 780, height: 430 },
    });
    await after(page, () => page.getByLabel("Kind of problem").selectOption("equation"));
    const enter = (field, text) => after(page, () => field.fill(text).then(() => field.press("Enter")));
    // WebGL has no memory for a flow's past.
    expect(await page.locator("canvas").getAttribute("data-backend")).toBe("wasm");
    await enter(page.getByLabel("Value of alpha"), "0.8");
    await page.getByText("View", { exact: true }).click();
    await enter(page.getByLabel("Width", { exact: true }), "5");
    const { scene } = workspaceAt(new URL(page.url()).hash);
    expect(scene).toMatchObject({ kind: "flow", params: { alpha: 0.8 } });
    expect(await shareLike(page, { ...scene, height: 5 })).toBeGreaterThan(0.99);
    expect(await page.locator(".legend").textContent()).toMatch(/\(1, 0\)50\.0%.*\(−1, 0\)50\.0%/);

    await page.getByLabel("Problem", { exact: true }).fill("D[alpha](x) = y\nD[alpha](y) = x - t");
    await expect.poll(() => page.locator(".mistake").innerText(), { timeout: 60_000 }).toMatch(/not on the time/);
    await after(page, () => page.getByLabel("Kind of problem").selectOption("f"));
    expect(workspaceAt(new URL(page.url()).hash).scene).toMatchObject({ f: "z^5-1", method: "halley" });
  },
);
