"""The real JupyterLab, on loopback, under headless Chromium: for tests, benchmarks and looking."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import nbformat
from playwright.sync_api import Browser, Locator, Page, sync_playwright

CHROMIUM = os.environ.get("ROTLIB_CHROMIUM") or shutil.which("chromium")
_PANEL = "window.jupyterapp.shell.currentWidget"


def let_paint(page: Page) -> None:
    """Wait until the browser has painted all that it already knows of."""
    page.evaluate("async () => { for (const _ of 'abc') await new Promise(requestAnimationFrame) }")


class Notebook:
    """One notebook open in a browser window of its own."""

    def __init__(self, browser: Browser, url: str, **window: Any) -> None:
        window.setdefault("viewport", {"width": 1280, "height": 1000})
        self.page = browser.new_page(**window)
        self.page.set_default_timeout(90_000)
        self.errors: list[str] = []
        self.outside: list[str] = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda m: self.errors.append(m.text) if m.type == "error" else None)
        self.page.on("request", lambda request: self._note(request.url))
        self.page.on("websocket", lambda connection: self._note(connection.url))
        self.page.goto(url)
        self.page.wait_for_function(
            f"window.jupyterapp && {_PANEL}?.sessionContext?.kernelDisplayStatus === 'idle'"
        )
        if self.page.evaluate("!window.jupyterapp.shell.leftCollapsed"):
            self.command("application:toggle-left-area")

    def _note(self, url: str) -> None:
        if urlsplit(url).hostname not in (None, "127.0.0.1"):
            self.outside.append(url)

    def command(self, name: str, **arguments: object) -> None:
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        self.page.wait_for_function(
            """() => {
                const views = [...%s.content.model.cells].flatMap((c) => c.toJSON().outputs ?? [])
                    .filter((o) => o.data?.["application/vnd.jupyter.widget-view+json"]);
                const drawn = ".jp-OutputArea-output > .lm-Widget:has(canvas, img)";
                return document.querySelectorAll(drawn).length >= views.length;
            }""".replace("%s", _PANEL)
        )

    def dark(self, on: bool = True) -> None:
        name = "JupyterLab Dark" if on else "JupyterLab Light"
        self.command("apputils:change-theme", theme=name)
        self.page.wait_for_selector(f'body[data-jp-theme-name="{name}"]', state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def cell(self, text: str) -> Locator:
        """The first code cell that holds `text`, scrolled into view."""
        cell = self.page.locator(".jp-CodeCell", has_text=text).first
        cell.locator(".jp-OutputArea").first.scroll_into_view_if_needed()
        return cell

    def close(self) -> None:
        self.page.evaluate(f"{_PANEL}.sessionContext.shutdown()")
        self.page.close()


class Lab:
    def __init__(self, browser: Browser, course: Path, port: int, token: str) -> None:
        self.browser, self.course, self._port, self._token = browser, course, port, token

    def open(self, path: str, **window: Any) -> Notebook:
        workspace = secrets.token_hex(4)
        address = f"http://127.0.0.1:{self._port}/lab/workspaces/{workspace}/tree/{path}"
        return Notebook(self.browser, f"{address}?token={self._token}", **window)

    def scratch(self, *cells: str, **window: Any) -> Notebook:
        """A new notebook with these code cells, already run."""
        name = f"scratch_{secrets.token_hex(4)}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.course / name)
        opened = self.open(name, **window)
        opened.run_all()
        return opened


def _private_settings(folder: Path) -> dict[str, str]:
    """An environment that leaves the user's own Jupyter settings alone."""
    tracker = folder / "settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    tracker.parent.mkdir(parents=True)
    tracker.write_text(json.dumps({"windowingMode": "none"}))  # every cell stays in the page
    places = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "IPYTHONDIR": "ipython",
    }
    return os.environ | {name: str(folder / place) for name, place in places.items()}


def is_listening(port: int) -> bool:
    """Jupyter announces its address a moment before it listens there."""
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def jupyterlab(folder: Path) -> Iterator[Lab]:
    """Run `rotlib start` in an empty scratch folder, and stop it afterwards."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, course, log = secrets.token_hex(16), folder / "course", folder / "server.log"
    command = [sys.executable, "-m", "rotlib", "start", str(course), "--", "--no-browser"]
    command += ["--ip=127.0.0.1", f"--port={port}", "--port-retries=0", "--allow-root"]
    command += [f"--IdentityProvider.token={token}", "--expose-app-in-browser"]
    with log.open("w") as output:
        server = subprocess.Popen(
            command, env=_private_settings(folder), stdout=output, stderr=subprocess.STDOUT
        )
    try:
        deadline = time.monotonic() + 120
        while not is_listening(port):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
            time.sleep(0.1)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
            yield Lab(browser, course, port, token)
            browser.close()
    finally:
        server.terminate()
        server.wait(60)
