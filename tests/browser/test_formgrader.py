"""Marking a written answer in Formgrader, on a class that `kit class` graded."""

import sys

import pytest

from tests.browser.lab import jupyter_server
from tests.tools.classroom.sample import NAME, answered, exported, kit_class, make_class, submit

pytestmark = pytest.mark.slow

expect = pytest.importorskip("playwright.sync_api").expect

ESSAY = "It grows while $R_0 S/N > 1$. <script>window.ran = true</script>"


def test_mark_given_in_formgrader_reaches_the_export_and_the_feedback(page, tmp_path):
    root, master = make_class(tmp_path)
    submit(root, "s1", answered(master, essay=ESSAY), "2026-10-05 10:00:00", "renamed.ipynb")
    assert kit_class(root, "grade", NAME) == 0
    before = exported(root)["s1"]
    assert (before["status"], before["score"]) == ("needs marking", "")

    # Formgrader asks a CDN for MathJax. Nothing may leave this machine.
    page.route(lambda url: not url.startswith(("http://127.0.0.1", "file:")), lambda r: r.abort())
    lab = [sys.executable, "-m", "jupyterlab"]
    with jupyter_server(lab, tmp_path / "home", cwd=root) as address:
        page.goto(address("formgrader/gradebook"))
        for link in (NAME, "quiz-1", "Submission #1"):
            page.get_by_role("link", name=link, exact=True).click()
        expect(page.locator("input#ratio-test")).to_have_attribute("placeholder", "2")
        expect(page.get_by_text("Note: graded renamed.ipynb")).to_be_visible()
        assert page.evaluate("window.ran") is None
        for field, text in (("input#essay", "3.5"), ("#essay-comment", r"Define $\frac{S}{N}$.")):
            with page.expect_response(lambda r: r.request.method == "PUT" and r.ok):
                page.locator(field).fill(text)
                page.locator(field).blur()

    assert kit_class(root, "grade", NAME, "--force") == 0
    after = exported(root)["s1"]
    assert (after["status"], after["score"]) == ("graded", "8.5")

    assert kit_class(root, "feedback", NAME) == 0
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((root / "feedback" / "s1" / NAME / "quiz-1.html").as_uri())
    expect(page.get_by_text("Score: 8.5 / 9")).to_be_visible()
    above, below = (part.bounding_box() for part in page.locator(".comment mfrac mi").all())
    assert above["y"] + above["height"] <= below["y"]
    assert len(requests) == 1
