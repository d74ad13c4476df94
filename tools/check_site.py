"""Opens every page of a built site in Chromium. `build_site.py --check` calls this."""

from collections.abc import Iterator
from pathlib import Path

from lab import CHROMIUM, let_paint
from notebooks import ROOT
from playwright.sync_api import Page, sync_playwright

LOOK = """async () => {
    await window.MathJax?.startup?.promise;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50)));
    const all = (selector) => [...document.querySelectorAll(`article ${selector}`)];
    const prose = document.querySelector("article").cloneNode(true);
    prose.querySelectorAll("pre, code, script, mjx-container").forEach((node) => node.remove());
    const pixels = (c) => c.getContext("2d").getImageData(0, 0, c.width, c.height).data;
    return {
        "formulas left unset": all(".math:not(:has(mjx-container))").length,
        "formulas with errors": all("mjx-merror, mjx-mtext[style*=red]").length,
        "stray dollar signs": (prose.textContent.match(/\\$/g) ?? []).length,
        "broken pictures": all("img").filter((img) => !img.naturalWidth || !img.alt).length,
        "blank canvases": all("canvas").filter((c) => !pixels(c).some(Boolean)).length,
        figures: all(".rotlib-figure").length,
    };
}"""


def _orbits(page: Page) -> bool:
    canvas = page.locator("canvas.rotlib-solid").first
    before = canvas.evaluate("canvas => canvas.toDataURL()")
    canvas.hover()
    page.mouse.down()
    page.mouse.move(900, 300)
    page.mouse.up()
    let_paint(page)
    return bool(canvas.evaluate("canvas => canvas.toDataURL()") != before)


def problems(site: Path) -> Iterator[str]:
    site, found = site.resolve(), []
    pages = [site / "index.html", *sorted(site.glob("[!_]*/**/*.html"))]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.on("pageerror", lambda error: found.append(str(error)))
        page.on("console", lambda m: found.append(m.text) if m.type == "error" else None)
        page.on("request", lambda r: found.append(r.url) if r.url.startswith("http") else None)
        for path in pages:
            page.goto(path.as_uri())
            counts = page.evaluate(LOOK)
            figures = counts.pop("figures")
            found += [f"{count} {what}" for what, count in counts.items() if count]
            if path.parent.name == "lessons":
                committed = (ROOT / "lessons" / f"{path.stem}.ipynb").read_text(encoding="utf-8")
                if figures != committed.count('"image/png": "'):
                    found.append(f"only {figures} of its pictures")
                if page.locator("canvas.rotlib-solid").count() and not _orbits(page):
                    found.append("a picture that cannot be dragged round")
            yield from (f"{path.relative_to(site)}: {problem}" for problem in found)
            found.clear()
    print(f"Checked {len(pages)} pages.")
