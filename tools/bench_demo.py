"""Slider to pixels in real JupyterLab: `explore` beside `interact` with mplot3d.

    python tools/bench_demo.py

Both draw one small scene: three axes, a turning vector, its axis, its circle and a read-out.
The clock runs in the page, from a key press on the slider to the first frame with new pixels.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from lab import jupyterlab

MOVES, WANTED = 30, 5

SET_UP = """
import ipywidgets, matplotlib.pyplot as plt, numpy as np, rotlib as rl
from rotlib.draw import Angle, Scene, explore
n, v = np.array([1, 2, 2]) / 3, np.array([1.0, 0, 0])
circle = rl.axis_angle.rotate(v, n, np.linspace(0, 2 * np.pi, 73))
"""
OURS = """
def ours(angle):
    turned = rl.axis_angle.rotate(v, n, angle)
    scene = Scene("A turning vector.", reach=1.4)
    scene.axes()
    scene.arrow(n, "n", colour="axis")
    scene.arrow(turned, "v")
    scene.curve(circle)
    scene.readout("v", turned)
    return scene
explore(ours, angle=Angle(0))
"""
THEIRS = """
@ipywidgets.interact(angle=(-180, 180))
def theirs(angle=0):
    turned = rl.axis_angle.rotate(v, n, np.radians(angle))
    ax = plt.figure().add_subplot(projection="3d")
    for tip, name in [*zip(np.eye(3), "xyz"), (n, "n"), (turned, "v")]:
        ax.quiver(0, 0, 0, *tip)
        ax.text(*tip, name)
    ax.plot(*circle.T)
    ax.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1), title=str(turned.round(3)))
    plt.show()
"""
ONE_MOVE = """async (cell) => {
    // Reading a canvas back stalls the page, so the timed loop watches the read-out, which is
    // written in the same call as the canvas, and the pixels are compared once the clock stops.
    const image = () => [...cell.querySelectorAll("img")].find((i) => i.complete)?.src ?? null;
    const sign = () => cell.querySelector(".rotlib-readouts")?.textContent ?? image();
    const pixels = () => cell.querySelector("canvas")?.toDataURL() ?? image();
    // Look just after each frame, so that the order of frame callbacks plays no part.
    const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const oldSign = sign(), oldPixels = pixels();
    await new Promise((done) => setTimeout(done, 50 + 17 * Math.random())); // any phase of a frame
    const start = performance.now();
    cell.querySelector(".noUi-handle")
        .dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    do await frame(); while ([null, oldSign].includes(sign()) && performance.now() < start + 1e4);
    const taken = performance.now() - start;
    if (pixels() === oldPixels) throw new Error("the picture did not change");
    return taken;
}"""


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, jupyterlab(Path(scratch)) as lab:
        notebook = lab.scratch(SET_UP, OURS, THEIRS, viewport={"width": 1280, "height": 1800})
        notebook.page.wait_for_selector(".widget-output img")
        times: dict[str, list[float]] = {"def ours": [], "def theirs": []}
        for _ in range(3 + MOVES):
            for name, taken in times.items():
                taken.append(notebook.cell(name).evaluate(ONE_MOVE))
                notebook.page.wait_for_timeout(150)
        notebook.close()
    ours, theirs = (statistics.median(taken[3:]) for taken in times.values())
    print(f"explore                {ours:6.1f} ms\ninteract with mplot3d  {theirs:6.1f} ms")
    print(f"ratio {theirs / ours:.1f}, wanted at least {WANTED} (medians of {MOVES} moves)")
    sys.exit(theirs / ours < WANTED)


if __name__ == "__main__":
    main()
