import { once } from "node:events";
import { request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { startExplorer } from "../support/explorer.ts";
import { SLOW } from "../support/slow.ts";

async function serving(...args) {
  const server = await startExplorer(...args);
  onTestFinished(server.stop);
  return server;
}

/** Not `fetch`, which would tidy the path. */
async function statusOf(url, path, options = {}) {
  const [response] = await once(request(url, { path, ...options }).end(), "response");
  return response.resume().statusCode;
}

test("it serves the page, on 127.0.0.1 and nothing else", async () => {
  const { url } = await serving();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await statusOf(url, "/")).toBe(200);
  for (const path of [
    "/../cli.js",
    "/..%2f..%2fpackage.json",
    "/assets/../../cli.js",
    "/assets",
    "/package.json",
    "/%",
  ])
    expect(await statusOf(url, path), path).toBe(404);
  expect(await statusOf(url, "/", { method: "POST" })).toBe(405);
  expect(await statusOf(url, "/", { headers: { host: "example.org" } })).toBe(403);
});

test("the page carries the scene's panels as text, with the options applied", async () => {
  const title = '"><script>$&</script>';
  const { path } = workspace({
    "a.json": JSON.stringify({ f: "z^2 - 1", panels: [{ figure: { title } }, { method: "halley" }] }),
  });
  const { url } = await serving(path("a.json"), "--max-iter", "7");
  const [, content] = /name="dynplane-panels" content="([^"<]*)"/.exec(await (await fetch(url)).text());
  expect(JSON.parse(decodeURIComponent(content))).toMatchObject([
    { f: "z^2 - 1", maxIter: 7, figure: { title } },
    { f: "z^2 - 1", maxIter: 7, method: "halley" },
  ]);
});

test("a bad scene, a bad port and a port in use are refused, and Ctrl-C ends it", SLOW, async () => {
  const { dynplane } = workspace({ "bad.yaml": "f: z^3 - aplha" });
  const { url, child } = await serving();
  for (const [args, message] of [
    [["bad.yaml"], "bad.yaml:1:10"],
    [["--port", "http"], "--port: expected a whole number"],
    [["--port", new URL(url).port], "is in use"],
  ])
    expect(dynplane("explore", "--no-open", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
