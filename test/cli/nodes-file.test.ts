import { describe, expect, test } from "vitest";
import { readNodes } from "../../src/cli/nodes-file.ts";
import { workspace } from "../support/cli.ts";

describe("a list of nodes", () => {
  const nodesIn = (contents) => readNodes(workspace({ "n.csv": contents }).path("n.csv"));
  test.each([
    "x,nx\n0,-1\n0.5,\n1,1",
    "Knoten für Ω\r\n\r\nX;NX\r\n0;-1\r\n;\r\n0,5;0\r\n1;1\r\n",
    Buffer.from('Maillage \xe9t\xe9\n"x","nx"\n"0","-1"\n"0,5",""\n"1","1"', "latin1"),
    Buffer.from("\ufeffx\tnx\n0\t−1\n5E-01\t0\n1\t1", "utf16le"),
    "sep=;\nid;x;n_x\na;0;-1\nb;0,5\nc;1;1",
  ])("is read from %j", (contents) => {
    expect(nodesIn(contents)).toEqual([[0, -1], [0.5], [1, 1]]);
  });

  test.each([
    ["x,nx\n0,5,-1", "n.csv:2: this line has more cells"],
    ["x;nx\n1.000,5;1", 'n.csv:2: expected a number for x, but got "1.000,5"'],
    ["x;nx\n0x10;1", "expected a number"],
  ])("%j is refused", (contents, message) => {
    expect(() => nodesIn(contents)).toThrow(message);
  });
});
