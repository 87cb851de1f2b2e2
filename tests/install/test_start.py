"""start.py's decisions. The installation itself is how .ci/run sets up these very tests."""

import ast
import importlib.util
import os
import shutil
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "Мій курс"
    folder.mkdir()
    for name in ("start.py", "pyproject.toml", "constraints.txt", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def load(checkout):
    spec = importlib.util.spec_from_file_location("start", checkout / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Computer:
    """start.py with a real .venv, and a stand-in for every program that would need the network."""

    def __init__(self, checkout):
        self.start = start = load(checkout)
        self.installs, self.handed = [], []
        self.works = lambda command: True
        self.package = start.PACKAGES / "numpy"
        start.attempt = self.attempt
        start.hand_over = self.handed.append

    def attempt(self, *command):
        if "-e" in command:
            self.installs.append(command)
            if not self.works(command):
                return False
            if not self.package.exists():
                self.package.write_text("whole")
        return self.start.INSPECTION not in command or self.package.read_text() == "whole"

    def run(self, *arguments):
        """The installations that one start tries."""
        self.installs.clear()
        self.code = self.start.main(list(arguments)) or 0
        return list(self.installs)


@pytest.fixture
def computer(checkout):
    return Computer(checkout)


def test_only_the_first_start_installs(computer, checkout):
    (first,) = computer.run()
    assert {"uv", "--compile-bytecode", "constraints.txt"} <= set(first)
    assert computer.run("check", "a b.ipynb") == []
    assert computer.handed == [
        ["-P", "-m", "kit", "lab", str(checkout / "my-course")],
        ["-P", "-m", "kit", "check", "a b.ipynb"],
    ]


def test_an_upgrade_installs_again_and_keeps_the_extras(computer, checkout):
    computer.run()
    assert computer.run("book")[0][-1] == ".[book]"
    (checkout / "constraints.txt").write_text("numpy==99")
    assert computer.run()[0][-1] == ".[book]"


@pytest.mark.parametrize("lost", ["package", "python", "state"])
def test_a_lost_part_is_noticed(computer, lost):
    computer.run()
    start = computer.start
    {"package": computer.package, "python": Path(start.PYTHON), "state": start.STATE}[lost].unlink()
    assert len(computer.run()) == 1
    assert computer.package.exists() and start.python_works()


def test_a_moved_folder_gets_a_new_environment(computer, checkout):
    computer.run()
    (computer.start.PACKAGES / "old-path.pth").touch()
    moved = Computer(checkout.rename(checkout.with_name("elsewhere")))
    assert len(moved.run()) == 1
    assert not (moved.start.PACKAGES / "old-path.pth").exists()


def test_an_interrupted_install_mends_itself(computer):
    def interrupt(command):
        computer.package.write_text("half")
        raise KeyboardInterrupt

    computer.works = interrupt
    with pytest.raises(KeyboardInterrupt):
        computer.run()
    computer.works = lambda command: True
    computer.run()
    assert computer.code == 0 and computer.package.read_text() == "whole"


@pytest.mark.parametrize("refused", ["uv", "constraints.txt"])
def test_it_does_without_uv_or_the_tested_versions(computer, refused):
    computer.works = lambda command: refused not in command
    assert refused not in computer.run()[-1]
    assert computer.code == 0


def test_failing_to_add_the_book_leaves_the_course_usable_offline(computer):
    computer.run()
    computer.works = lambda command: False
    computer.run("book")
    assert computer.code == 1
    assert computer.run() == [] and computer.code == 0


def test_a_real_failure_says_why_and_what_to_do(checkout):
    no_packages = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": checkout.as_uri(), "UV_OFFLINE": "1"}
    result = subprocess.run(
        [sys.executable, checkout / "start.py"],
        env=os.environ | no_packages,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert "No matching distribution found for hatchling" in result.stderr
    assert "run the same command again" in result.stderr and "Traceback" not in result.stderr


def test_the_inspection_finds_a_half_unpacked_package(checkout):
    start = load(checkout)
    venv.create(start.VENV)
    (start.PACKAGES / "half-1.dist-info").mkdir()
    (start.PACKAGES / "half-1.dist-info" / "RECORD").write_text("half/core.py,sha256=x,10\n")
    assert not start.sound()
    assert "core.py" in str(start.failure("Broken."))


def test_an_old_python_is_told_so():
    source = (ROOT / "start.py").read_text(encoding="utf-8")
    ast.parse(source, feature_version=(3, 6))
    pretend = "import sys; sys.version_info = (3, 10, 0); exec(sys.stdin.read())"
    result = subprocess.run(
        [sys.executable, "-c", pretend], input=source, capture_output=True, text=True
    )
    assert result.returncode == 1 and "needs Python 3.11 or later" in result.stderr


def test_environment_yml_lists_what_pyproject_does():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    python = "python" + PROJECT["requires-python"]
    assert listed == [python, *PROJECT["dependencies"], "pip", {"pip": ["-e ."]}]


def test_constraints_pin_every_requirement_and_hold_no_address():
    text = (ROOT / "constraints.txt").read_text()
    assert "://" not in text
    pins = dict(line.split("==") for line in text.splitlines() if not line.startswith("#"))
    extras = PROJECT["optional-dependencies"]
    for need in map(Requirement, PROJECT["dependencies"] + extras["test"] + extras["book"]):
        pin = pins.get(canonicalize_name(need.name))
        assert pin and pin in need.specifier, f"{need}: run the command atop constraints.txt"
