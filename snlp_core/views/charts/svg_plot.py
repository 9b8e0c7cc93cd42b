"""Small plots side by side, as SVG with real text. Shapes and dashes tell the series apart in grey.

Plotly would need a browser to write them.
"""

import math
import textwrap
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

_NARROWEST_PANEL = 150
_PANEL_GAP = 22
_NARROWEST = 540  # One or two panels widen to fill it.
_EDGE = 10
_LINE = 14
_LETTER = 6.0  # the mean width of a letter, on the wide side, since the reader's font is not known
_INSET = 9  # between a panel's frame and its first tick, so that no marker sits on the frame
_INK = "#1a1a1a"
_FAINT = "#e2e2e2"
# Okabe and Ito's colours for colour-blind readers, without those that are too pale in grey.
_COLOURS = ("#0072b2", "#d55e00", "#1a1a1a", "#007a59", "#a8558a", "#8a6d00", "#666666")
_DASHES = ("none", "6 3", "none", "8 2 2 2", "3 2")
_SHAPES = (
    "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z",
    "m-3-3h6v6h-6z",
    "m0-4.2l4 7h-8z",
    "m0-4.4l4.4 4.4l-4.4 4.4l-4.4-4.4z",
    "m0 4.2l4-7h-8z",
    "m4.2 0l-7 4v-8z",
    "m-4.2 0l7 4v-8z",
    "m-1.5-4h3v2.5h2.5v3h-2.5v2.5h-3v-2.5h-2.5v-3h2.5z",
)


class Axis(NamedTuple):
    low: float
    high: float
    ticks: Sequence[float]
    is_logarithmic: bool = False

    @classmethod
    def from_zero(cls, highest: float, most_steps: int = 5) -> "Axis":
        """Return a linear axis that ends on a round number."""
        highest = highest or 1
        power = 10.0 ** math.floor(math.log10(highest / most_steps))
        step = next(it * power for it in (1, 2, 2.5, 5, 10, 20) if it * power * most_steps >= highest)
        steps = math.ceil(highest / step - 1e-9)
        return cls(0, steps * step, [it * step for it in range(steps + 1)])

    @classmethod
    def of_decades(cls, lowest: float, highest: float, most_ticks: int = 6) -> "Axis":
        first = math.floor(math.log10(lowest))
        last = max(math.ceil(math.log10(highest)), first + 1)
        every = math.ceil((last - first + 1) / most_ticks)
        ticks = [10.0**it for it in range(first, last + 1) if it % every == 0]
        return cls(10.0**first, 10.0**last, ticks, is_logarithmic=True)

    @classmethod
    def through(cls, values: Sequence[float], *, is_logarithmic: bool = False) -> "Axis":
        return cls(min(values), max(values), sorted(set(values)), is_logarithmic)

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def fraction(self, value: float) -> float:
        """Return how far along the axis the value lies. One beyond an end is drawn at that end."""
        if self.low == self.high:
            return 0.5
        value = min(max(value, self.low), self.high)
        if self.is_logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


class Panel(NamedTuple):
    left: float
    top: float
    width: float
    height: float
    x: Axis
    y: Axis

    @property
    def right(self) -> float:
        return self.left + self.width

    def place(self, x: float, y: float) -> tuple[float, float]:
        across = _INSET + self.x.fraction(x) * (self.width - 2 * _INSET)
        up = _INSET + self.y.fraction(y) * (self.height - 2 * _INSET)
        return self.left + across, self.top + self.height - up


class Drawing:
    """A figure that is drawn from the top down. `bottom` is where the next part goes."""

    def __init__(self, title: str, panels: int, margin: float) -> None:
        self._title = title
        self._margin = margin
        self._parts: list[str] = []
        beside = margin + (panels - 1) * _PANEL_GAP + 2 * _EDGE
        self._panel_width = max(_NARROWEST_PANEL, (_NARROWEST - beside) / panels)
        self.width = beside + panels * self._panel_width
        self.bottom: float = 18
        self.text(_EDGE, self.bottom, title, "start", 'font-size="13" font-weight="bold"')

    def left_of(self, panel: int) -> float:
        return self._margin + panel * (self._panel_width + _PANEL_GAP)

    def text(self, x: float, y: float, text: str, anchor: str = "middle", style: str = "") -> None:
        attributes = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}'.strip()
        self._parts.append(f"<text {attributes}>{_as_text(text)}</text>")

    def upright_text(self, y: float, text: str) -> None:
        self.text(0, 0, text, style=f'transform="translate({_EDGE + 8} {y:.1f}) rotate(-90)"')

    def line(self, points: Sequence[tuple[float, float]], colour: str = _INK, style: str = "") -> None:
        path = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
        self._parts.append(f'<path d="M{path}" fill="none" stroke="{colour}" {style}'.strip() + "/>")

    def guide(self, points: Sequence[tuple[float, float]], series: int | None = None) -> None:
        """Draw a dotted line, which is no measurement."""
        self.line(points, _colour(series), 'stroke-dasharray="1 2.5"')

    def curve(self, points: Sequence[tuple[float, float]], series: int) -> None:
        dashes = _DASHES[series % len(_DASHES)]
        self.line(points, _colour(series), f'stroke-width="1.3" stroke-dasharray="{dashes}"')

    def interval(self, ends: Sequence[tuple[tuple[float, float], bool]], series: int | None = None) -> None:
        """Draw a bar between two places. Each comes with whether it is the true end, which gets a cap."""
        (start, _), (end, _) = ends
        if math.dist(start, end) < 1:
            return
        self.line([start, end], _colour(series))
        dx, dy = (2.5, 0) if start[0] == end[0] else (0, 2.5)
        for (x, y), has_cap in ends:
            if has_cap:
                self.line([(x - dx, y - dy), (x + dx, y + dy)], _colour(series))

    def marker(self, x: float, y: float, series: int | None = None, *, is_hollow: bool = False) -> None:
        colour = _colour(series)
        shape = _SHAPES[(series or 0) % len(_SHAPES)]
        fill = "#fff" if is_hollow else colour
        self._parts.append(f'<path d="M{x:.1f} {y:.1f}{shape}" fill="{fill}" stroke="{colour}"/>')

    def legend(self, labels: Sequence[str]) -> None:
        width = 46 + max(map(width_of, labels))
        columns = max(1, int((self.width - _EDGE) / width))
        for series, label in enumerate(labels):
            if series % columns == 0:
                self.bottom += _LINE + 4
            x = _EDGE + series % columns * width
            self.curve([(x, self.bottom - 4), (x + 28, self.bottom - 4)], series)
            self.marker(x + 14, self.bottom - 4, series)
            self.text(x + 33, self.bottom, label, "start")

    def headings(self, headings: Sequence[tuple[str, str]]) -> None:
        """Write each panel's title, and a remark under it."""
        self.bottom += _LINE + 7
        for index, (title, remark) in enumerate(headings):
            middle = self.left_of(index) + self._panel_width / 2
            self.text(middle, self.bottom, title, style='font-weight="bold"')
            if remark:
                self.text(middle, self.bottom + _LINE - 1, remark, style='font-size="10"')
        self.bottom += 6 + _LINE * any(remark for _, remark in headings)

    def panel(self, index: int, height: float, x: Axis, y: Axis, x_title: str) -> Panel:
        """Draw a frame at `bottom`, with its grid and its x axis."""
        panel = Panel(self.left_of(index), self.bottom, self._panel_width, height, x, y)
        left, right = panel.left, panel.right
        top, foot = panel.top, panel.top + height
        for tick in y.ticks:
            level = panel.place(x.low, tick)[1]
            self.line([(left, level), (right, level)], _FAINT)
        free_from = -math.inf
        for tick in x.ticks:
            across = panel.place(tick, y.low)[0]
            self.line([(across, foot), (across, foot + 3)])
            if across - (half := width_of(number(tick)) / 2) >= free_from:
                self.text(across, foot + _LINE, number(tick))
                free_from = across + half + 2
        self.line([(left, top), (left, foot), (right, foot)])
        self.text(left + self._panel_width / 2, foot + 2 * _LINE, x_title)
        return panel

    def y_labels(self, panel: Panel, labels: Sequence[str] = ()) -> None:
        for tick, label in zip(panel.y.ticks, labels or map(number, panel.y.ticks), strict=True):
            self.text(panel.left - 5, panel.place(panel.x.low, tick)[1] + 4, label, "end")

    def below(self, panel: Panel) -> None:
        self.bottom = panel.top + panel.height + 2 * _LINE + 10

    def finished(self, caption: str) -> str:
        """Return the SVG, with the caption at its foot."""
        for line in textwrap.wrap(caption, int((self.width - 2 * _EDGE) / (0.86 * _LETTER))):
            self.bottom += _LINE - 1
            self.text(_EDGE, self.bottom, line, "start", 'font-size="10"')
        size = f'width="{self.width:.0f}" height="{self.bottom + _EDGE:.0f}"'
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
            f'viewBox="0 0 {self.width:.0f} {self.bottom + _EDGE:.0f}" role="img" '
            f'font-family="Helvetica, Arial, sans-serif" font-size="11" fill="{_INK}">'
        )
        title = f"<title>{_as_text(self._title)}</title>"
        return "\n".join([opening, title, f'<rect {size} fill="#fff"/>', *self._parts, "</svg>\n"])


def width_of(text: str) -> float:
    return _LETTER * len(text)


def number(value: float) -> str:
    return f"{value:,.6f}".rstrip("0").rstrip(".")


def _colour(series: int | None) -> str:
    return _INK if series is None else _COLOURS[series % len(_COLOURS)]


def _as_text(text: str) -> str:
    return escape("".join(it for it in text if it.isprintable()), quote=False)
