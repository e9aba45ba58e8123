// Playwright drives only its own build of Firefox. Debian's speaks Marionette, which is JSON on a local socket.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findFirefox } from "./programs.js";

const PREFERENCES = {
  // Firefox then takes any free port, and writes its number into the profile.
  "marionette.port": 0,
  // The pages are at 127.0.0.1, and nothing else is to be asked for.
  "network.dns.disabled": true,
  // Software adapters are on its list of those not to use.
  "gfx.webgpu.ignore-blocklist": true,
  "webgl.force-enabled": true,
  "dom.webgpu.enabled": true,
};
const PATIENCE_MS = 100_000;

/** A window of about this size, with a few of the methods of Playwright's pages. */
export async function launchFirefox([width, height]) {
  const profile = mkdtempSync(join(tmpdir(), "dynplane-firefox-"));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  // Without a display Firefox has no WebGL, even when it is headless.
  const display = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const [number] = await once(display.stdout, "data");
  const env = {
    ...process.env,
    DISPLAY: `:${Number(String(number))}`,
    HOME: profile,
    MOZ_HEADLESS_WIDTH: width,
    MOZ_HEADLESS_HEIGHT: height,
  };
  const child = spawn(findFirefox(), ["--headless", "--marionette", "--profile", profile], { env, stdio: "ignore" });
  const ended = once(child, "exit");
  const close = async () => {
    child.kill();
    await ended;
    display.kill();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  };
  try {
    const send = commandsOver(connect(await portOf(profile), "127.0.0.1"));
    await send("NewSession", { timeouts: { script: PATIENCE_MS } });
    await send("SetWindowRect", { width, height });
    return { ...pageOf(send), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function until(isSo, what) {
  for (const end = Date.now() + PATIENCE_MS; !(await isSo()); await sleep(50))
    if (Date.now() > end) throw new Error(`Firefox took too long over ${what}`);
}

async function portOf(profile) {
  const path = join(profile, "MarionetteActivePort");
  const read = () => existsSync(path) && Number(readFileSync(path, "utf8"));
  await until(read, "its start");
  return read();
}

/** A message is its length in bytes, a colon and its JSON. A reply is [1, id, error, result]. */
function commandsOver(socket) {
  const waiting = new Map();
  let unread = Buffer.alloc(0);
  let lastId = 0;
  socket.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let colon = unread.indexOf(":"); colon >= 0; colon = unread.indexOf(":")) {
      const end = colon + 1 + Number(unread.subarray(0, colon).toString());
      if (unread.length < end) return;
      const reply = JSON.parse(unread.subarray(colon + 1, end).toString());
      unread = unread.subarray(end);
      // The greeting is no list, and answers nothing.
      if (Array.isArray(reply)) waiting.get(reply[1])(reply[2], reply[3]);
    }
  });
  // An error closes the socket too.
  socket.on("error", () => undefined);
  socket.on("close", () => {
    for (const settle of waiting.values()) settle({ message: "Firefox has gone" });
  });
  return (command, parameters) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, (error, result) => (error ? reject(new Error(error.message)) : resolve(result?.value)));
      const text = JSON.stringify([0, lastId, `WebDriver:${command}`, parameters]);
      socket.write(`${Buffer.byteLength(text)}:${text}`);
    });
}

function pageOf(send) {
  const evaluate = (run, argument = null) =>
    send("ExecuteScript", { script: `return (${run})(arguments[0]);`, args: [argument] });
  return {
    evaluate,
    waitForFunction: (isSo) => until(() => evaluate(isSo), isSo),
    async goto(url) {
      // A change of the fragment alone would load nothing.
      await send("Navigate", { url: "about:blank" });
      await send("Navigate", { url });
    },
  };
}
