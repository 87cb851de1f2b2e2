"""The flow diagram. Each arrow and label takes the least crowded of a few possible places.

Lengths are in inches, and a point is a complex number, so that turning is multiplying by 1j.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from kit.model import Flow, Model
from kit.model.notation import latex, symbol
from kit.plots.layout import layout
from kit.plots.style import colour

Points = NDArray[Any]
Rectangle = tuple[complex, complex]  # centre and size

_COLUMN, _ROW = 1.85, 1.3
_FONT = 12
# A longer rate gets a number, and is written out below the diagram.
_WIDEST_LABEL, _WIDEST_STUB = 1.0, 1.5
_BENDS = (0.12, -0.12, 0.25, -0.25, 0.4, -0.4, 0.6, -0.6)
_ALONG = np.linspace(0, 1, 120)


@lru_cache(maxsize=1024)
def _size(text: str) -> complex:
    parsed = MathTextParser("path").parse(text, dpi=72, prop=FontProperties(size=_FONT))
    return complex(parsed.width, parsed.height) / 72


def _inside(points: Points, centre: complex, size: complex) -> NDArray[np.bool_]:
    offset = points - centre
    return (abs(offset.real) < size.real / 2) & (abs(offset.imag) < size.imag / 2)


def _trim(line: Points, boxes: list[Rectangle]) -> Points:
    for centre, size in boxes:
        line = line[~_inside(line, centre, size + 0.1 + 0.1j)]
    return line


def _beside(point: complex, direction: complex, size: complex) -> complex:
    """The centre of a rectangle that stands just clear of `point`."""
    unit = direction / abs(direction)
    return point + unit * ((abs(unit.real) * size.real + abs(unit.imag) * size.imag) / 2 + 0.06)


class _Sheet:
    """What has been placed so far: rectangles (boxes, then labels) and the points of arrows."""

    def __init__(self, model: Model) -> None:
        self.boxes = {
            name: (
                complex(_COLUMN * x, -_ROW * y),
                max(0.55, _size(f"${symbol(name)}$").real * 1.25 + 0.2) + 0.5j,
            )
            for name, (x, y) in layout(model).items()
        }
        self.rectangles = list(self.boxes.values())
        self.ink: Points = np.empty(0, complex)

    def span(self, flow: Flow) -> float:
        """The distance between a flow's boxes, which is infinite for an inflow or outflow."""
        if flow.source and flow.target:
            return abs(self.boxes[flow.source][0] - self.boxes[flow.target][0])
        return np.inf

    def route(self, flow: Flow, two_way: bool) -> Points:
        """Choose the course of an arrow between two boxes."""
        ends = [self.boxes[name] for name in (flow.source, flow.target) if name]
        a, b = ends[0][0], ends[1][0]
        bulge = 2j * (b - a) * _ALONG * (1 - _ALONG)
        bends = _BENDS if two_way else (0, *_BENDS)  # straight, opposite arrows would coincide
        options = [a + (b - a) * _ALONG + bend * bulge for bend in bends]
        options = [line for line in (_trim(line, ends) for line in options) if len(line) > 2]
        if not options:
            raise ValueError(f"layout: the ends of {flow.name!r} overlap. Move them apart.")
        costs = [self._crowding(line, ends) + 0.4 * rank for rank, line in enumerate(options)]
        return self._take(options[np.argmin(costs)])

    def stub(self, flow: Flow, label: complex) -> Points:
        """Choose the direction of an inflow or outflow, with room for a label past its free end."""
        end = self.boxes[flow.source or flow.target or ""]
        turns = (6, 2, 7, 1, 5, 3, 0, 4) if flow.source else (4, 2, 6, 3, 5, 1, 7, 0)
        options, costs = [], []
        for rank, turn in enumerate(turns):
            unit = np.exp(1j * np.pi * turn / 4)
            reach = 0.35 + abs(unit.real) * end[1].real / 2 + abs(unit.imag) * end[1].imag / 2
            line = _trim(end[0] + reach * unit * _ALONG, [end])
            centre = _beside(line[-1], unit, label)
            tight = any(
                _inside(np.array(centre), c, s + label + 0.5j)
                for c, s in self.rectangles
                if c != end[0]
            )
            crossed = sum(_inside(self.ink, centre, label + m + m * 1j).any() for m in (0.05, 0.4))
            options.append(line if flow.source else line[::-1])
            costs.append(self._crowding(line, [end]) + 1.5 * tight + 2 * crossed + 0.4 * rank)
        return self._take(options[np.argmin(costs)])

    def _crowding(self, line: Points, ends: list[Rectangle]) -> float:
        others = [box for box in self.rectangles if box not in ends]
        blocked = sum(_inside(line, c, size + 0.25 + 0.25j).mean() for c, size in others)
        gaps = abs(line[:, None] - self.ink).min(axis=1, initial=1.0)
        alongside, crossing = (gaps < 0.1).mean(), (gaps < 0.035).any()
        return float(100 * blocked + 10 * alongside + 1.5 * crossing)

    def _take(self, line: Points) -> Points:
        self.ink = np.concatenate([self.ink, line])
        return line

    def label_place(self, flow: Flow, line: Points, size: complex) -> complex:
        """Choose the centre of an arrow's label.

        It goes past the free end of a stub or beside its arrow, or else on the arrow itself, where
        it cannot be taken for a neighbour's.
        """
        options = []  # each a centre, and how much worse it is than the ideal place
        if not (flow.source and flow.target):
            tip, inner = (line[-1], line[0]) if flow.source else (line[0], line[-1])
            options.append((_beside(tip, tip - inner, size), -1.0))
        for rank, share in enumerate((0.5, 0.38, 0.62, 0.26, 0.74)):
            k = int(share * (len(line) - 1))
            normal = 1j * (line[k + 1] - line[k]) * (1 if line[-1].real >= line[0].real else -1)
            options.append((_beside(line[k], normal, size), 0.2 * rank))
            options.append((_beside(line[k], -normal, size), 0.2 * rank + 0.1))
            if not _inside(line[[0, -1]], line[k], size + 0.25 + 0.25j).any():
                options.append((line[k], 0.2 * rank + 1.2))
        foreign = self.ink[~np.isin(self.ink, line)]

        def crowding(centre: complex) -> float:
            here = np.array(centre)
            covered = sum(_inside(here, c, s + size + 0.06 + 0.06j) for c, s in self.rectangles)
            if centre in line:
                crossed = _inside(foreign, centre, size + 0.04 + 0.04j).any()
                return float(10 * covered + 6 * crossed)
            crossed = _inside(self.ink, centre, size + 0.04 + 0.04j).any()
            ambiguous = sum(_inside(foreign, centre, size + m + m * 1j).any() for m in (0.2, 0.4))
            return float(10 * covered + 6 * crossed + 2.1 * ambiguous)

        best, _ = min(options, key=lambda option: crowding(option[0]) + option[1])
        self.rectangles.append((best, size))
        return best


def diagram(model: Model) -> Figure:
    """Draw a box for each compartment, and an arrow with its rate for each flow."""
    figure = Figure(facecolor="white")
    figure.set_layout_engine("none")
    ax = figure.add_axes((0, 0, 1, 1))
    ax.set_axis_off()
    sheet = _Sheet(model)
    for name, (centre, size) in sheet.boxes.items():
        _draw_box(ax, name, centre, size)

    key: list[str] = []
    texts = {flow.name: _label(flow, key) for flow in model.flows}
    pairs = {(flow.source, flow.target) for flow in model.flows}
    # Short arrows have the least choice, so they go first. Inflows and outflows fill the gaps.
    flows = sorted(model.flows, key=sheet.span)
    links = [flow for flow in flows if flow.source and flow.target]
    lines = [sheet.route(flow, (flow.target, flow.source) in pairs) for flow in links]
    for flow in flows[len(links) :]:
        line = sheet.stub(flow, _size(texts[flow.name]))
        _draw_flow(ax, sheet, flow, line, texts[flow.name])
    for flow, line in zip(links, lines, strict=True):
        _draw_flow(ax, sheet, flow, line, texts[flow.name])

    corners = [centre + sign * size / 2 for centre, size in sheet.rectangles for sign in (1, -1)]
    points = np.concatenate([sheet.ink, corners])
    left, right = points.real.min(), points.real.max()
    bottom, top = points.imag.min(), points.imag.max()
    if key:
        bottom -= 0.1
    for text in key:
        size = _size(text)
        ax.text(left, bottom - 0.15, text, ha="left", va="top", size=_FONT)
        bottom, right = bottom - 0.15 - size.imag, max(right, left + size.real)
    ax.set(xlim=(left - 0.1, right + 0.1), ylim=(bottom - 0.1, top + 0.1))
    figure.set_size_inches(right - left + 0.2, top - bottom + 0.2)
    return figure


def _label(flow: Flow, key: list[str]) -> str:
    """A flow's rate, or else its number in `key`, to which the rate is then added."""
    text = "$" + latex(flow.rate.tree).replace(r"\frac", r"\dfrac") + "$"
    if _size(text).real <= (_WIDEST_LABEL if flow.source and flow.target else _WIDEST_STUB):
        return text
    key.append(f"({len(key) + 1})   {text}")
    return f"({len(key)})"


def _draw_flow(ax: Axes, sheet: _Sheet, flow: Flow, line: Points, text: str) -> None:
    path = Path(np.column_stack([line.real, line.imag]))
    ax.add_patch(FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=14, color="#444"))
    centre = sheet.label_place(flow, line, _size(text))
    paper = {"facecolor": "white", "edgecolor": "none", "pad": 1.5} if centre in line else None
    ax.text(centre.real, centre.imag, text, ha="center", va="center", size=_FONT, bbox=paper)


def _draw_box(ax: Axes, name: str, centre: complex, size: complex) -> None:
    corner = centre - size / 2
    box = FancyBboxPatch(
        (corner.real, corner.imag),
        size.real,
        size.imag,
        boxstyle="round,pad=0,rounding_size=0.08",
        facecolor=to_rgba(colour(name), 0.18),
        edgecolor=colour(name),
        linewidth=2,
    )
    ax.add_patch(box)
    ax.text(centre.real, centre.imag, f"${symbol(name)}$", ha="center", va="center", size=15)
