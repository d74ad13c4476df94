"""Run a notebook in real JupyterLab and save what a student sees.

    python tools/look.py lessons/04_rodrigues.ipynb DIR [--dark] [--width 1100]

DIR gets page_NN.png, the notebook from top to bottom, and demo_NN.png, each demo four times:
as it starts, with every slider at its low end, at its high end, and seen from another side.
"""

import argparse
import io
import tempfile
from pathlib import Path

from lab import Notebook, jupyterlab
from PIL import Image
from playwright.sync_api import Locator


def save_pages(notebook: Notebook, folder: Path) -> None:
    panel = notebook.page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    last = notebook.page.locator(".jp-Cell").last
    height, whole = (
        panel.evaluate("e => e.clientHeight"),
        last.evaluate("e => e.offsetTop + e.offsetHeight"),
    )
    for number, top in enumerate(range(0, whole, height - 40), 1):
        panel.evaluate("(e, top) => e.scrollTo(0, top)", top)
        notebook.page.wait_for_timeout(400)
        panel.screenshot(path=folder / f"page_{number:02}.png")


def save_demo(notebook: Notebook, demo: Locator, path: Path) -> None:
    def shot() -> Image.Image:
        notebook.page.wait_for_timeout(700)
        return Image.open(io.BytesIO(demo.screenshot()))

    shots = [shot()]
    for key in ("Home", "End"):
        for handle in demo.locator(".noUi-handle").all():
            handle.press(key)
        shots.append(shot())
    demo.get_by_role("button", name="Reset").click()
    notebook.page.wait_for_timeout(500)
    for key in ["ArrowLeft"] * 8 + ["ArrowDown"] * 2:
        demo.locator("canvas").first.press(key)
    shots.append(shot())
    width, height = shots[0].width, max(shot.height for shot in shots)
    sheet = Image.new("RGB", (2 * width + 6, 2 * height + 6), "grey")
    for index, picture in enumerate(shots):
        sheet.paste(picture, (index % 2 * (width + 6), index // 2 * (height + 6)))
    sheet.save(path)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("notebook", help="its path within the course")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--width", type=int, default=1100)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, jupyterlab(Path(scratch)) as lab:
        notebook = lab.open(options.notebook, viewport={"width": options.width, "height": 1500})
        notebook.dark(options.dark)
        notebook.run_all()
        page = notebook.page
        save_pages(notebook, options.folder)
        for number, demo in enumerate(page.locator(".widget-vbox:has(canvas)").all(), 1):
            save_demo(notebook, demo, options.folder / f"demo_{number:02}.png")
        problems = page.locator("mjx-merror, pre[role=alert], [data-mime-type$=stderr]")
        for problem in [*problems.all_text_contents(), *notebook.errors, *notebook.outside]:
            print("problem:", problem)
        notebook.close()
    print("saved", len(list(options.folder.glob("*.png"))), "pictures")


if __name__ == "__main__":
    main()
