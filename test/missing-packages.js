// Prints the Debian packages that the tests need and this machine lacks. It installs nothing.
import { ADAPTER, PROGRAMS, packagesOf } from "./support/needs.js";

const missing = [ADAPTER, ...PROGRAMS].filter((need) => !need.isPresent());
console.log(packagesOf(missing).join(" "));
