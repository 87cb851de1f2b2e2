"""The tool that measures the tests on fresh answers gives nothing away, and counts truly."""

import signal

import pytest

from tests.assignments import blind
from tests.assignments.sources import ASSIGNMENTS, answer_cells, cells, kept_answers


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_the_prompts_hold_no_test_and_no_solution(name):
    text = blind.prompts(name)
    assert "[setup]" in text and "# YOUR ANSWER" in text
    assert "SOLUTION" not in text and "HIDDEN TESTS" not in text
    for task in answer_cells(name, "code"):
        assert f"[{task}]" in text and f"[{task}-test]" not in text


@pytest.mark.skipif(not hasattr(signal, "SIGPROF"), reason="needs Unix to stop endless answers")
def test_each_outcome_is_told_apart():
    good, bad = cells("01-sir")["heun"].source, kept_answers("01-sir", "wrong_1")["heun"]
    tried = [(good, True), (bad, True), (good, False), (bad, False), ("1 / 0", False)]
    assert [blind.verdict("01-sir", "heun", *each)[0] for each in tried] == [
        "right, accepted",
        "RIGHT, REFUSED",
        "WRONG, FULL MARKS",
        "wrong, hint",
        "wrong, error",
    ]
