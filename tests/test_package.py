"""The package as a whole: its public names, the direction of its imports, and what they cost."""

import ast
import inspect
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import kit
from course.tools.book.reference import public_names

ROOT = Path(kit.__file__).parent

# Each part of the mathematics may import only from the lines above its own.
LAYERS = [
    {"content", "effort", "files", "progress"},
    {"model", "parallel"},
    {"models", "solvers"},
    {"chain", "mutation", "sensitivity", "fitting"},
    {"forecasting"},
    {"plots"},
    {"widgets"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
APART = {"checks", "datasets", "reading"}
# Ways into the tools that stored classes, installed scripts and assignments spell out.
SHIMS = {"__main__", "assignment", "classroom", "cli"}


def public(name, thing):
    """`thing`, and every function, class, method and property that it offers, by name."""
    if inspect.ismodule(thing):
        for key in public_names(thing):
            yield from public(f"{name}.{key}", getattr(thing, key))
    elif inspect.isclass(thing):
        yield name, thing
        for key, member in vars(thing).items():
            if not key.startswith("_"):
                yield from public(f"{name}.{key}", member)
    elif inspect.isfunction(thing) or isinstance(thing, property):
        yield name, thing


def imports():
    """(file, the part of kit that it imports, the names taken), imports in functions included."""
    for path in sorted(ROOT.rglob("*.py")):
        file = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{path} has a relative import"
                for alias in node.names:
                    dotted = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                    if dotted[0] == "kit" and len(dotted) > 1:
                        yield file, dotted[1], dotted[-1]


def test_every_public_name_has_a_docstring():
    names = dict(public("kit", kit))
    assert {"kit.Model.r0", "kit.fitting.Draws.band", "kit.checks.close"} <= set(names)
    assert [name for name, thing in names.items() if not thing.__doc__] == []


def test_docstrings_describe_each_parameter_and_no_other():
    wrong = {}
    for name, thing in public("kit", kit):
        if isinstance(thing, property) or (inspect.isclass(thing) and issubclass(thing, Exception)):
            continue
        text = inspect.getdoc(thing)
        sections = re.findall(r"(?m)^(?:Args|Attributes):\n((?:    .*\n?)+)", text)
        heads = re.findall(r"(?m)^    ([*\w, ]+?)(?: \(.*\))?:", "".join(sections))
        described = set(re.findall(r"\w+", " ".join(h for h in heads if h[0] != " ")))
        taken = set(inspect.signature(thing).parameters) - {"self", "cls"}
        taken = {each for each in taken if not each.startswith("_")}
        faults = taken - described if "Attributes:" in text else taken ^ described
        if faults:
            wrong[name] = sorted(faults)
    assert wrong == {}


@pytest.mark.slow
def test_type_checkers_see_the_lazy_names(tmp_path):
    uses = "".join(f"kit.{name}\n" for name in kit.__all__)
    (tmp_path / "use.py").write_text(f"import kit\nkit.Model(1, 2, 3, 4, 5)\nkit.Modle\n{uses}")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "use.py"]
    printed = subprocess.run(command, cwd=ROOT.parent, capture_output=True, text=True).stdout
    assert set(re.findall(r"use.py:(\d+): error", printed)) == {"2", "3"}


def test_the_command_gives_the_version():
    printed = subprocess.check_output([sys.executable, "-m", "kit", "--version"], text=True)
    # pyproject.toml spells it out too, since uv installs from wheels alone only if it is static.
    project = tomllib.loads((ROOT.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert printed.split() == ["kit", kit.__version__] == ["kit", project["version"]]


@pytest.mark.xfail(reason="kit is over its target: see docs/contributing.md", strict=True)
def test_kit_stays_small():
    assert sum(len(path.read_bytes().splitlines()) for path in ROOT.rglob("*.py")) < 12_000


def test_every_public_package_lists_its_names():
    packages = [thing for name in kit.__all__ if hasattr(thing := getattr(kit, name), "__path__")]
    assert packages and all(hasattr(package, "__all__") for package in packages)


def test_imports_run_one_way():
    wrong = []
    for file, part, _ in imports():
        home = file[0]
        if home == part or home in SHIMS or home == "__init__":
            continue
        if file == ("model", "model"):  # the methods of Model hand over when they are called
            allowed = part in ("solvers", "plots")
        elif file == ("fitting", "cities") and part == "datasets":  # the paper's tables
            allowed = True
        elif home in APART:
            allowed = part in APART | LAYERS[0]
        else:
            allowed = part in DEPTH and DEPTH[part] < DEPTH[home]
        if not allowed:
            wrong.append(f"{'.'.join(file)} imports {part}")
    assert wrong == []


def test_only_short_shims_reach_the_tools():
    for path in ROOT.rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        if re.search(r"(?m)^\s*(from|import) course\b", text):
            assert path.relative_to(ROOT).with_suffix("").parts[0] in SHIMS, path
            assert len(text.splitlines()) < 25, path


def test_the_mathematics_imports_no_private_name():
    assert [(f, name) for f, _, name in imports() if f[0] in DEPTH and name.startswith("_")] == []


def test_heavy_libraries_wait_until_they_are_needed():
    script = """
import sys
def loaded(*more):
    print(sorted({"numba", "sympy", "nbgrader", "pymoo", *more} & set(sys.modules)))
import kit
loaded("numpy")
kit.models.SIR.solve(*kit.models.SIR.example)
loaded("matplotlib")
kit.explore(kit.models.SIR).set(beta=0.2)
loaded()
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["[]"] * 3


@pytest.mark.parametrize("argument", ["seed", "progress", "workers"])
def test_shared_arguments_have_one_type(argument):
    functions = [thing for _, thing in public("kit", kit) if inspect.isfunction(thing)]
    hints = {
        eval(hint, f.__globals__) if isinstance(hint := f.__annotations__[argument], str) else hint
        for f in functions
        if argument in f.__annotations__
    }
    assert len(hints) == 1
