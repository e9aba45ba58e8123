import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";
import { findPython } from "../support/programs.js";

const CHECK_DATA = `
import numpy as np, scipy.io
from PIL import Image
npz, mat = np.load("a.npz"), scipy.io.loadmat("a.mat")
csv = np.genfromtxt("a.csv", delimiter=",", names=True)
x, y, label, iterations = (npz[name] for name in ("x", "y", "label", "iterations"))
assert np.allclose(x, np.linspace(-3, 2, 51)) and np.allclose(y, np.linspace(-1, 4, 33))
X, Y = np.meshgrid(x, y)
assert (label == np.where(X == 0, -3, np.where(Y > 0, np.where(X > 0, 0, 1), np.where(X > 0, 3, 2)))).all()
for name in ("x", "y", "label", "iterations"):
    assert (mat[name] == npz[name]).all()
assert (csv["x"] == X.ravel()).all() and (csv["y"] == Y.ravel()).all()
assert (csv["label"] == label.ravel()).all() and (csv["iterations"] == iterations.ravel()).all()

picture = np.asarray(Image.open("a.png").convert("RGB"))[::-1].astype(float)
light = picture.sum(axis=2)
assert ((light == 0) == (label < 0)).all()
hues = []
for root in range(4):
    inside = label == root
    hue = picture[inside] / light[inside][:, None]
    assert np.ptp(hue, axis=0).max() < 0.01
    hues.append(tuple(hue[0].round(1)))
    assert (np.diff([light[inside & (iterations == k)].mean() for k in np.unique(iterations[inside])]) < 0).all()
assert len(set(hues)) == 4
`;

test("NumPy, SciPy and Pillow read the same plane from every file", async () => {
  const { command, run } = workspace();
  const data = ["npz", "mat", "csv"].flatMap((extension) => ["--data", `a.${extension}`]);
  expect(
    (
      await command(
        "render",
        "-f",
        "x^2-1",
        "-f",
        "y^2-1",
        "-x",
        "-3,2",
        "-y",
        "-1,4",
        "--size",
        "51x33",
        "-o",
        "a.png",
        ...data,
      )
    ).status,
  ).toBe(0);
  expect(run(findPython(), ["-c", CHECK_DATA])).toMatchObject({ status: 0, stderr: "" });
});

const CHECK_TABLES = `
import numpy as np, scipy.io
npz, mat = np.load("a.npz"), scipy.io.loadmat("a.mat")
csv = np.genfromtxt("a.csv", delimiter=",", names=True)
assert csv.dtype.names == ("parameter", "branch", "iteration", "value", "lyapunov")
for name in csv.dtype.names:
    assert (mat[name].ravel() == npz[name]).all() and (csv[name] == npz[name]).all()
r = npz["parameter"]
assert len(r) == 500 and np.allclose(npz["value"], 1 - 1 / r) and np.allclose(npz["lyapunov"], np.log(r - 2))

npz, mat = np.load("b.npz"), scipy.io.loadmat("b.mat")
a = npz["x"][None, :] + 1j * npz["y"][:, None]
assert np.allclose(npz["modulus"], abs(6 - 2 * a)) and (mat["modulus"] == npz["modulus"]).all()
`;

test("they read the tables of diagrams too", async () => {
  const { command, run } = workspace();
  const render = async (line) => expect((await command("render", ...line.split(" "))).status).toBe(0);
  await render(
    "--kind bifurcation --map r*x*(1-x) --vary r -x 2.2,2.8 --lyapunov --size 5 --data a.npz --data a.mat --data a.csv",
  );
  await render(
    "--kind stability -f z^2-1 -m chebyshev-halley -x 2.8,3.3 -y 0,0.2 --size 5x3 --data b.npz --data b.mat",
  );
  expect(run(findPython(), ["-c", CHECK_TABLES])).toMatchObject({ status: 0, stderr: "" });
});

const CHECK_SOLUTION = `
import numpy as np, scipy.io, scipy.special
npz, mat = np.load("a.npz"), scipy.io.loadmat("a.mat")
assert np.allclose(npz["t"], np.linspace(0, 4, 21))
assert np.abs(npz["y"] - scipy.special.erfcx(np.sqrt(npz["t"]))).max() < 1e-10
assert all((mat[name].ravel() == npz[name]).all() for name in "ty")
`;

test("NumPy and SciPy read the solution of an equation", async () => {
  const { command, run } = workspace();
  await command(
    "fde",
    "-e",
    "D[0.5](y) = -y",
    "--initial",
    "1",
    "-t",
    "0,4",
    "-n",
    "20",
    "--data",
    "a.npz",
    "--data",
    "a.mat",
  );
  expect(run(findPython(), ["-c", CHECK_SOLUTION])).toMatchObject({ status: 0, stderr: "" });
});
