// One release on the stand-in device. It has a process of its own, so that it never collects another's garbage.
import { pathToFileURL } from "node:url";
import { installStandIn } from "./stand-in.js";

const { render, draw } = await import(pathToFileURL(process.argv[2]).href);
const timeOnStandIn = await installStandIn();

const ANSWERS = {
  render: (scene) => timeOnStandIn(() => render(scene)),
  PNG: (scene) => timeOnStandIn(() => draw(scene, { format: "png" })),
  labels: async (scene) => new Int8Array((await render(scene)).label),
};

process.on("message", async ({ question, scene }) => process.send(await ANSWERS[question](scene)));
process.on("disconnect", () => process.exit());
process.send("ready");
