"""Run a notebook in real JupyterLab and save what a student sees.

    python tools/look.py lessons/04_rodrigues.ipynb DIR [--dark] [--width 1100]

DIR gets page_NN.png, the notebook from top to bottom, and demo_NN.png, each demo four times:
as it starts, with every slider at its low end, at its high end, and seen from another side.
A demo with menus or tick boxes also gets options_NN.png: up to four options of each.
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


def shot(demo: Locator) -> Image.Image:
    demo.page.wait_for_timeout(700)
    return Image.open(io.BytesIO(demo.screenshot()))


def reset(demo: Locator) -> None:
    demo.get_by_role("button", name="Reset").click()
    demo.page.wait_for_timeout(500)


def save_sheet(shots: list[Image.Image], path: Path) -> None:
    width, height = shots[0].width + 6, max(shot.height for shot in shots) + 6
    sheet = Image.new("RGB", (2 * width, (len(shots) + 1) // 2 * height), "grey")
    for index, picture in enumerate(shots):
        sheet.paste(picture, (index % 2 * width, index // 2 * height))
    sheet.save(path)


def save_options(demo: Locator, path: Path) -> None:
    shots = []
    for menu in demo.locator("select").all():
        for index in range(1, min(5, menu.locator("option").count())):
            menu.select_option(index=index)
            shots.append(shot(demo))
        reset(demo)
    for box in demo.get_by_role("checkbox").all():
        box.click()
        shots.append(shot(demo))
        reset(demo)
    if shots:
        save_sheet(shots, path)


def save_demo(demo: Locator, path: Path) -> None:
    shots = [shot(demo)]
    for key in ("Home", "End"):
        for handle in demo.locator(".noUi-handle").all():
            handle.press(key)
        shots.append(shot(demo))
    reset(demo)
    for key in ["ArrowLeft"] * 8 + ["ArrowDown"] * 2:
        demo.locator("canvas").first.press(key)
    save_sheet([*shots, shot(demo)], path)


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
            save_options(demo, options.folder / f"options_{number:02}.png")
            save_demo(demo, options.folder / f"demo_{number:02}.png")
        problems = page.locator("mjx-merror, pre[role=alert], [data-mime-type$=stderr]")
        for problem in [*problems.all_text_contents(), *notebook.errors, *notebook.outside]:
            print("problem:", problem)
        notebook.close()
    print("saved", len(list(options.folder.glob("*.png"))), "pictures")


if __name__ == "__main__":
    main()
