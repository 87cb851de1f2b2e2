"""The whole book, opened from the disk. Only lesson 1 is executed: other tests run the rest."""

import pytest

from course.tools.book.execute import execute
from course.tools.book.site import build
from kit import content
from tests.tools.book.reading import as_saved, dead_ends, parse

pytestmark = pytest.mark.slow

PHONE = {"width": 375, "height": 700}
FAULTS = """async () => {
    await window.MathJax?.startup.promise;
    document.querySelectorAll("details").forEach(fold => fold.open = true);
    const all = selector => [...document.querySelectorAll(selector)];
    const faults = [
        ...all("[data-mjx-error]").map(formula => formula.dataset.mjxError),
        ...all("mjx-container [fill=red]").map(formula => "unknown command in a formula"),
        ...all(".math:not(:has(mjx-container))")
            .filter(formula => /[^\\\\()]/.test(formula.textContent))
            .map(formula => "not typeset: " + formula.textContent),
        ...all("article img").filter(image => !image.naturalWidth || !image.alt)
            .map(image => "no picture or no alt text: " + image.src),
        ...all("p mjx-container:not([display]) > svg").filter(formula => {
            const next = formula.closest(".math").nextSibling;
            if (!/^[.,:;]/.test(next?.data ?? "")) return false;
            const mark = new Range();
            mark.setStart(next, 0);
            mark.setEnd(next, 1);
            return mark.getBoundingClientRect().right < formula.getBoundingClientRect().right;
        }).map(formula => "a line starts with punctuation: " + formula.parentNode.textContent),
    ];
    if (document.documentElement.scrollWidth > innerWidth) faults.push("wider than a phone");
    return faults;
}"""


def test_the_book_is_complete_and_works_offline_on_a_phone(tmp_path, request):
    site = tmp_path / "site"
    warnings = build(site, lambda path: (execute if path.stem == "01-sir" else as_saved)(path))
    assert warnings == []
    assert list(dead_ends(site)) == []
    for source in content.COURSE.glob("assignments/*/*.ipynb"):
        text = parse(site / source.relative_to(content.ROOT).with_suffix(".html")).text
        assert "YOUR CODE HERE" in text
        assert "BEGIN SOLUTION" not in text and "HIDDEN TESTS" not in text

    page = request.getfixturevalue("page")  # Only now, so that the checks above need no browser.
    page.context.set_offline(True)
    page.set_viewport_size(PHONE)
    faults = []
    page.on("pageerror", lambda error: faults.append((page.url, error.message)))
    page.on("requestfailed", lambda failed: faults.append((page.url, failed.url)))
    for path in sorted(site.rglob("*.html")):
        page.goto(path.as_uri())
        faults += [(path.name, fault) for fault in page.evaluate(FAULTS)]
    assert faults == []

    page.goto((site / "docs/glossary.html").as_uri())
    russian = page.get_by_text("базовое репродуктивное число").bounding_box()
    assert russian["x"] + russian["width"] <= PHONE["width"]

    page.goto((site / "search.html").as_uri() + "?q=Tristan")
    page.click("ul.search a[href*='lessons/01-sir.html']")
    page.wait_for_selector("mjx-container svg")
    assert page.locator("p.still").count() > 0
    answer = page.locator("details:not(.hide)").first
    assert not answer.locator("p").first.is_visible()
    answer.locator("summary").click()
    assert answer.locator("p").first.is_visible()
