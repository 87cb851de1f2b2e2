"""`kit data`: list the datasets, download them, and show what a file was read as."""

import argparse
import ast
import re
import shlex
import sys
from pathlib import Path
from typing import Any

OPTIONS = ("region", "cumulative", "dayfirst", "columns", "repeated", "decimal", "measure", "sheet",
           "encoding", "absent", "interval", "weeks")  # fmt: skip


def register(commands: Any) -> None:
    """Add `kit data list`, `download` and `show`."""
    parser = commands.add_parser("data", help="list, download and inspect data")
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    listing = actions.add_parser("list", help="the datasets, and which are on this machine")
    listing.add_argument("--countries", action="store_true", help="list the countries instead")
    listing.set_defaults(run=_list)

    download = actions.add_parser("download", help="fetch and check the real series")
    download.add_argument("names", nargs="*", metavar="NAME", help="default: all, about 14 MB")
    download.set_defaults(run=_download)

    show = actions.add_parser("show", help="a dataset's card, or what a file of yours is read as")
    add = show.add_argument
    add("what", metavar="FILE_OR_NAME")
    add("--region", action="append", help="a name, '*' for all, or COLUMN=VALUE (repeatable)")
    add("--cumulative", action=argparse.BooleanOptionalAction, help="running totals, or new counts")
    add("--dayfirst", action=argparse.BooleanOptionalAction, help="01/02 is February, or January")
    add(
        "--columns", action="append", metavar="ROLE=NAME", help="such as cases=Ill; may be repeated"
    )
    add(
        "--repeated",
        choices=["sum", "first", "last", "count"],
        help="for rows that share a date; count if each row is one patient",
    )
    add("--absent", choices=["zero"], help="a day or region with no number had nothing new")
    add("--interval", choices=["report", "day"], help="a row a report, or a row a day")
    add("--weeks", choices=["iso", "cdc"], help="numbered weeks end on Sunday, or on Saturday")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    add("--measure", choices=["cases", "deaths", "recovered"], help="what a bare table counts")
    add("--sheet", help="the sheet of a workbook")
    add("--encoding", help="such as windows-1250")
    add("--csv", action="store_true", help="print the whole series as CSV")
    show.set_defaults(run=_show)


def _list(options: argparse.Namespace) -> None:
    from kit import datasets
    from kit.datasets import catalogue, download

    if options.countries:
        print("\n".join(datasets.countries()))
        return
    for entry in catalogue.named().values():
        state = "shipped"
        if entry.files:
            here = all(download.is_present(download.sources()[file]) for file in entry.files)
            state = "downloaded" if here else "twin only"
        print(f"{entry.name:<23}{state:<12}{entry.title}")
    print(f"\nand {len(datasets.countries())} countries: kit data list --countries")
    if datasets.tables():
        print(f"Tables from the papers: {', '.join(datasets.tables())}")
    print(f"Downloads are kept in {download.folder()}")


def _download(options: argparse.Namespace) -> int:
    from kit.datasets import catalogue, download

    entries = [catalogue.find(name) for name in options.names or catalogue.named()]
    files = list(dict.fromkeys(file for entry in entries for file in entry.files))
    ready = 0
    for file in files:
        try:
            download.fetch(download.sources()[file], retry=False)
            ready += 1
        except download.Unavailable as error:
            print(f"kit: {error}", file=sys.stderr)
    if files:
        print(f"{ready} of {len(files)} files are checked and ready in {download.folder()}")
    else:
        print("Nothing to download: that ships with the course.")
    return 0 if ready == len(files) else 2


def _pairs(texts: list[str], option: str) -> dict[str, Any]:
    """COLUMN=VALUE pairs as a dict. A column that is given several times gets a list."""
    if not all("=" in text for text in texts):
        raise ValueError(f"{option} takes pairs joined by =, such as cases=Ill or Country=Peru")
    values: dict[str, list[str]] = {}
    for name, value in (text.split("=", 1) for text in texts):
        values.setdefault(name, []).append(value)
    return {name: given if len(given) > 1 else given[0] for name, given in values.items()}


def _as_options(message: str) -> str:
    """Reword `dayfirst=False` in a message as `--no-dayfirst`, and so on."""

    def pairs(found: re.Match[str]) -> str:
        try:
            chosen = ast.literal_eval(found[2].replace(": NAME", ": 'NAME'"))
        except (SyntaxError, ValueError):
            return found[0]
        listed = {key: v if isinstance(v, list) else [v] for key, v in chosen.items()}
        texts = [f"{key}={value}" for key, values in listed.items() for value in values]
        return " ".join(f"--{found[1]} {shlex.quote(text)}" for text in texts)

    message = re.sub(r"\b(cumulative|dayfirst)=True", r"--\1", message)
    message = re.sub(r"\b(cumulative|dayfirst)=False", r"--no-\1", message)
    message = re.sub(rf"\b({'|'.join(OPTIONS)})=(?!\{{)(?=(['\"A-Z])?)", _as_option, message)
    return re.sub(r"\b(columns|region)=(\{.*?\})", pairs, message)


def _as_option(found: re.Match[str]) -> str:
    return f"--{found[1]} " if found[2] else f"--{found[1]}"


def _show(options: argparse.Namespace) -> None:
    from kit import datasets, read_cases

    given = {name: value for name in OPTIONS if (value := getattr(options, name)) is not None}
    if Path(options.what).is_file() or given or re.search(r"[./\\]", options.what):
        if "columns" in given:
            given["columns"] = _pairs(given["columns"], "--columns")
        if regions := given.get("region"):
            plain = len(regions) == 1 and "=" not in regions[0]
            given["region"] = regions[0] if plain else _pairs(regions, "--region")
        try:
            frame = read_cases(options.what, **given, quiet=True)
        except ValueError as error:
            raise ValueError(_as_options(str(error))) from error
        about = _as_options("\n".join(frame.attrs["inferred"]))
    else:
        about = datasets.card(options.what)
        if options.what in datasets.tables():
            frame = datasets.table(options.what)
        else:
            try:
                frame = datasets.load(options.what)
            except datasets.Unavailable:
                print(about, file=sys.stderr if options.csv else sys.stdout)
                raise
    indexed = frame.index.name is not None
    if options.csv:
        print(about, file=sys.stderr)
        print(frame.to_csv(float_format="%.15g", index=indexed, lineterminator="\n"), end="")
    else:
        print(about.rstrip(), end="\n\n")
        print(frame.to_string(max_rows=12, float_format="{:.10g}".format, index=indexed))
