"""Driving Chromium and a JupyterLab on loopback, for the browser tests and the benchmark."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from course.tools.book.printing import find_browser

PATIENCE = 180_000  # milliseconds
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def find_chromium():
    with suppress(ValueError):
        return find_browser()


@contextmanager
def chromium_page():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(PATIENCE)
        yield page
        browser.close()


@contextmanager
def jupyter_server(command, home, cwd=None, scripts=None):
    """Run a command that starts JupyterLab. Yields a function from a path to its address."""
    home, token = Path(home), secrets.token_hex(16)
    home.mkdir(parents=True, exist_ok=True)
    env = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    env |= {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    env["PATH"] = os.pathsep.join([str(scripts or os.path.dirname(sys.executable)), env["PATH"]])
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with open(home / "server.log", "w") as log:
        server = subprocess.Popen(
            [*map(str, command), *options], cwd=cwd, env=env, stdout=log, stderr=log
        )
    try:
        url = _wait_for_address(server, home)
        yield lambda path="": f"{url}{path}?token={token}"
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()


def _wait_for_address(server, home):
    deadline = time.monotonic() + PATIENCE / 1000
    while server.poll() is None and time.monotonic() < deadline:
        if "is running at" in (home / "server.log").read_text():
            with suppress(StopIteration, json.JSONDecodeError):  # The file may not be written yet.
                return json.loads(next(home.glob("RUNTIME/??server-*.json")).read_text())["url"]
        time.sleep(0.2)
    raise RuntimeError("JupyterLab did not start:\n" + (home / "server.log").read_text())


def run_all_cells(page):
    """Run the notebook in front, once its kernel is ready, and wait for the last cell."""
    panel = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(f"{panel}?.sessionContext?.session?.kernel?.status === 'idle'")
    page.evaluate(
        "() => window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)"
    )


def scroll_to_cell(page, cell_id):
    """Bring a cell into view, since JupyterLab draws only those that are, and return it."""
    page.evaluate(
        """async id => {
            const notebook = window.jupyterapp.shell.currentWidget.content;
            const index = notebook.widgets.findIndex(cell => cell.model.id === id);
            notebook.activeCellIndex = index;
            await notebook.scrollToItem(index, 'start');
        }""",
        cell_id,
    )
    return page.locator(".jp-Notebook:visible .jp-Cell.jp-mod-active")
