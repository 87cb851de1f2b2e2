"""A student's first minutes: `kit lab`, the start page, lesson 1 and its sliders."""

import sys

import pytest
from playwright.sync_api import expect

from tests.browser.lab import jupyter_server, run_all_cells, scroll_to_cell

pytestmark = pytest.mark.slow


def test_a_slider_in_lesson_1_changes_the_picture(page, tmp_path):
    command = [sys.executable, "-m", "kit", "lab", tmp_path / "my course"]
    with jupyter_server(command, tmp_path / "home") as address:
        page.goto(address())
        expect(page.get_by_role("heading", name="Start here")).to_be_visible()
        page.evaluate(
            "() => window.jupyterapp.commands"
            ".execute('docmanager:open', {path: 'lessons/01-sir.ipynb'}).then(() => 0)"
        )
        expect(page.get_by_role("heading", name="1. SIR from first principles")).to_be_visible()
        run_all_cells(page)

        cell = scroll_to_cell(page, "explorer")
        picture, readouts = cell.locator(".jp-OutputArea img"), cell.get_by_role("status")
        expect(readouts).to_contain_text("R₀: 3 ")
        expect(cell.get_by_text("transmission rate (per day)")).to_be_visible()
        picture.evaluate("image => { image.marked = true; return image.decode() }")
        before = picture.screenshot()

        cell.get_by_role("button", name="Pin this run").click()
        expect(readouts).to_contain_text("R₀: 3 (pinned: 3)")
        for _ in range(10):
            cell.get_by_role("slider").first.press("ArrowLeft")
        expect(readouts).to_contain_text("R₀: 2 (pinned: 3)")
        assert picture.screenshot() != before
        assert picture.count() == 1 and picture.evaluate("image => image.marked")
        page.screenshot(path=tmp_path / "explorer.png")

        cell.get_by_role("button", name="Reset").click()
        expect(readouts).to_contain_text("R₀: 3 (pinned: 3)")

        page.evaluate(
            """() => {
                const {shell, commands} = window.jupyterapp;
                const cell = shell.currentWidget.content.activeCell;
                cell.model.sharedModel.setSource("kit.explore(kit.models.SEIRD)");
                return commands.execute("notebook:run-cell").then(() => 0);
            }"""
        )
        long_label = cell.get_by_text("sigma: rate of becoming infectious (per day)")
        assert long_label.evaluate("label => label.scrollWidth <= label.clientWidth")
