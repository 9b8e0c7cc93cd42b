"""An experiment's figures, from its rows alone. Each has a panel for each family."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from snlp_core.analysis.experiments.means import CONFIDENCE, Mean, Optima, grouped, mean_of, mean_seconds
from snlp_core.analysis.experiments.runs import STRETCHED, Row, Variant
from snlp_core.model.settings import Settings
from snlp_core.views.charts.svg_plot import Axis, Drawing, Panel, number, width_of
from snlp_core.wording.quantities import count

Curve = dict[float, Mean]

_HEIGHT = 160
_ROW_HEIGHT = 14
_MARGIN = 62
_LONGEST_NAME = 30
_APART = 5  # pixels between two series at one x, so that their intervals do not hide each other
_BOUND = (
    "Where the exact solver proved no optimum, its upper bound stands in, so the true ratio may be higher; "
    "the gap is the most by which it fell short of that bound."
)


class UnsupportedError(Exception):
    """The rows cannot support a figure. The message says what it needs."""


def lifetime_figure(rows: Sequence[Row], *, at_range_used: bool = False) -> str:
    """Draw the paper's algorithm against the optimum: at range 1 as Theorem 1 does, or at its own range."""
    optima = Optima(rows, at_range_used=at_range_used)
    usable = [row for row in _verified(rows) if row.method == "paper" and row in optima]
    if at_range_used and not any(row.delta for row in usable):
        raise UnsupportedError(f"the methods paper and {STRETCHED} on the same instances, with a δ above 0")
    if not usable:
        raise UnsupportedError("the methods paper and exact on the same instances, with a cover")
    families = _at_one_size(usable, lambda own: _settled_part(own, optima))
    series = _variants(row._replace(delta=None) for own in families.values() for row in own)
    curves = [
        _curves(own, series, lambda row: (row.variant._replace(delta=None), row.delta or 0), _ratio(optima))
        for own in families.values()
    ]
    x = Axis.through([delta for own in curves for curve in own for delta in curve])
    y = Axis.from_zero(max(1, _highest(_means(curves))))

    where = "the same range, 1 + δ" if at_range_used else "range 1"
    drawing = Drawing(f"The paper's algorithm against the optimum at {where}", len(families), _MARGIN)
    drawing.legend([_label(it).removeprefix("paper, ") for it in series])
    drawing.headings([(_heading(own), _proof(own, optima)) for own in families.values()])
    for index, own in enumerate(curves):
        panel = drawing.panel(index, _HEIGHT, x, y, "δ")
        _level(drawing, panel, 1)
        if not at_range_used:
            for place, variant in enumerate(series):
                _level(drawing, panel, 1 - (variant.epsilon or 0), place)
        _draw_curves(drawing, panel, own, spread=_APART)
        if index == 0:
            _y_axis(drawing, panel, "lifetime / optimum")
    drawing.below(panel)
    guides = "Dotted: the optimum."
    if not at_range_used:
        guides = (
            "The algorithm uses range 1 + δ, so it can pass the optimum. Dotted: the optimum, and "
            "each 1 − ε, which Theorem 1 promises with an exact inner solver."
        )
    shown = [row for own in families.values() for row in own]
    return drawing.finished(_caption(rows, "Means", _means(curves), guides, _bound_remark(shown, optima)))


def time_figure(rows: Sequence[Row]) -> str:
    """Draw each method's time against the number of sensors, on logarithmic axes."""
    families = grouped(_few_settings(_verified(rows)), lambda row: row.family)
    families = {name: own for name, own in families.items() if len({row.sensors for row in own}) > 1}
    if not families:
        raise UnsupportedError("two sizes of one family")
    shown = [row for own in families.values() for row in own]
    series = _variants(shown)
    curves = [
        _curves(own, series, lambda row: (row.variant, row.sensors), mean_seconds)
        for own in families.values()
    ]
    y = _time_axis(_means(curves))

    drawing = Drawing("Time against the number of sensors", len(families), _MARGIN)
    drawing.legend([_label(it) + _clock_remark(it, shown) for it in series])
    drawing.headings([(name, "") for name in families])
    for index, own in enumerate(curves):
        x = Axis.through([size for curve in own for size in curve], is_logarithmic=True)
        panel = drawing.panel(index, _HEIGHT, x, y, "sensors, n")
        end = min(x.high, x.low * y.high / y.low)
        drawing.guide([panel.place(x.low, y.low), panel.place(end, y.low * end / x.low)])
        _draw_curves(drawing, panel, own)
        if index == 0:
            _y_axis(drawing, panel, "processor seconds")
    drawing.below(panel)
    remarks = "Dotted: the slope of linear time. Each run is on one thread; verifying is not counted."
    if left_out := {row.variant for row in _verified(rows)} - {row.variant for row in shown}:
        remarks += f" Settings left out, to keep it legible: {len(left_out)}."
    return drawing.finished(_caption(rows, "Geometric means", _means(curves), remarks))


def methods_figure(rows: Sequence[Row]) -> str:
    """Draw every method's lifetime and time. With no run of the exact solver, lifetimes stand as they are."""
    optima = Optima(rows)
    usable = _verified(rows)
    if not usable:
        raise UnsupportedError("a verified run")
    is_relative = {row.family for row in usable} == {row.family for row in usable if row in optima}
    usable = [row for row in usable if row in optima or not is_relative]
    # Where the exact solver had no schedule in time, its bound is all the batteries, and no yardstick.
    families = _at_one_size(usable, lambda own: is_relative and optima.widest_gap(own) < 1)
    shown = [row for own in families.values() for row in own]
    variants = _variants(shown)
    by_variant = [grouped(own, lambda row: row.variant) for own in families.values()]
    measure = _ratio(optima) if is_relative else partial(mean_of, measure=lambda row: row.lifetime or 0)
    lifetimes = [{variant: measure(runs) for variant, runs in own.items()} for own in by_variant]
    seconds = [{variant: mean_seconds(runs) for variant, runs in own.items()} for own in by_variant]
    all_seconds = [mean for own in seconds for mean in own.values()]

    labels = [f"{_label(it)}: range {number(1 + (it.delta or 0))}" for it in variants]
    timed = [_label(it) + _clock_remark(it, shown) for it in variants]
    drawing = Drawing("The methods by family", len(families), 8 + max(map(width_of, labels + timed)))
    drawing.headings(
        [(_heading(own), _proof(own, optima) if is_relative else "") for own in families.values()]
    )
    axes = [Axis.from_zero(max(is_relative, _highest(own.values())), 4) for own in lifetimes]
    title = "lifetime / optimum at range 1" if is_relative else "lifetime"
    for panel in _draw_dots(drawing, dict(zip(variants, labels, strict=True)), lifetimes, axes, title):
        if is_relative:
            across = panel.place(1, 0)[0]
            drawing.guide([(across, panel.top), (across, panel.top + panel.height)])
    axes = [_time_axis(all_seconds, 4)] * len(families)
    _draw_dots(drawing, dict(zip(variants, timed, strict=True)), seconds, axes, "processor seconds")
    bound = _bound_remark(shown, optima) if is_relative else ""
    return drawing.finished(_caption(rows, "Means, geometric for time,", all_seconds, bound))


FIGURES: dict[str, Callable[[Sequence[Row]], str]] = {
    "lifetime.svg": lifetime_figure,
    "same-range.svg": partial(lifetime_figure, at_range_used=True),
    "time.svg": time_figure,
    "methods.svg": methods_figure,
}


def _verified(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if row.verified]


def _variants(rows: Iterable[Row]) -> list[Variant]:
    return sorted({row.variant for row in rows}, key=lambda it: it.order)


def _at_one_size(rows: Sequence[Row], merit: Callable[[list[Row]], float]) -> dict[str, list[Row]]:
    """Return each family's rows of one size: that with most settings, then most merit, then most sensors."""
    return {
        family: max(
            grouped(own, lambda row: row.sensors).values(),
            key=lambda sized: (len(_variants(sized)), merit(sized), sized[0].sensors),
        )
        for family, own in grouped(rows, lambda row: row.family).items()
    }


def _settled_part(rows: Sequence[Row], optima: Optima) -> float:
    return sum(optima.is_proven(row) and not row.is_cut_short for row in rows) / len(rows)


def _few_settings(rows: Sequence[Row]) -> list[Row]:
    """Keep each method's smallest and largest ε, at the δ nearest the default. More would hide each other."""
    kept = []
    for own in grouped(rows, lambda row: row.method).values():
        delta = min(sorted({row.delta or 0 for row in own}), key=lambda it: abs(it - Settings.delta))
        epsilons = [row.epsilon or 0 for row in own if (row.delta or 0) == delta]
        ends = min(epsilons), max(epsilons)
        kept += [row for row in own if (row.delta or 0) == delta and (row.epsilon or 0) in ends]
    return kept


def _ratio(optima: Optima) -> Callable[[Sequence[Row]], Mean]:
    return partial(mean_of, measure=optima.ratio)


def _curves(
    rows: Sequence[Row],
    series: Sequence[Variant],
    series_and_x: Callable[[Row], tuple[Variant, float]],
    mean: Callable[[Sequence[Row]], Mean],
) -> list[Curve]:
    curves: dict[Variant, Curve] = {variant: {} for variant in series}
    for (variant, x), own in grouped(rows, series_and_x).items():
        curves[variant][x] = mean(own)
    return list(curves.values())


def _means(panels: Sequence[Sequence[Curve]]) -> list[Mean]:
    return [mean for curves in panels for curve in curves for mean in curve.values()]


def _highest(means: Iterable[Mean]) -> float:
    """Return the top of an axis. The very wide interval of a few seeds must not flatten all else."""
    return max(min(mean.high, 2 * mean.value) for mean in means)


def _time_axis(means: Sequence[Mean], most_ticks: int = 6) -> Axis:
    lowest = min(max(mean.low, mean.value / 2) for mean in means)
    return Axis.of_decades(lowest, _highest(means), most_ticks)


def _y_axis(drawing: Drawing, panel: Panel, title: str) -> None:
    drawing.y_labels(panel)
    drawing.upright_text(panel.top + panel.height / 2, title)


def _level(drawing: Drawing, panel: Panel, value: float, series: int | None = None) -> None:
    height = panel.place(panel.x.low, value)[1]
    drawing.guide([(panel.left, height), (panel.right, height)], series)


def _draw_curves(drawing: Drawing, panel: Panel, curves: Sequence[Curve], spread: float = 0) -> None:
    for series, curve in enumerate(curves):
        shift = (series - (len(curves) - 1) / 2) * min(spread, 3 * spread / len(curves))
        shifted = panel._replace(left=panel.left + shift)
        if len(curve) > 1:
            drawing.curve([shifted.place(x, curve[x].value) for x in sorted(curve)], series)
        for x, mean in curve.items():
            ends = [(shifted.place(x, end), panel.y.holds(end)) for end in (mean.low, mean.high)]
            drawing.interval(ends, series)
            drawing.marker(*shifted.place(x, mean.value), series, is_hollow=mean.is_cut_short)


def _draw_dots(
    drawing: Drawing,
    labels: Mapping[Variant, str],
    means: Sequence[Mapping[Variant, Mean]],
    axes: Sequence[Axis],
    title: str,
) -> list[Panel]:
    """Draw a line of panels, with a row for each variant."""
    levels = {variant: len(labels) - 1 - place for place, variant in enumerate(labels)}
    y = Axis(0, len(labels) - 1, list(levels.values()))
    panels = [
        drawing.panel(index, _ROW_HEIGHT * len(labels) + 4, x, y, title) for index, x in enumerate(axes)
    ]
    for panel, own in zip(panels, means, strict=True):
        for variant, mean in own.items():
            level = levels[variant]
            ends = [(panel.place(end, level), panel.x.holds(end)) for end in (mean.low, mean.high)]
            drawing.interval(ends)
            drawing.marker(*panel.place(mean.value, level), is_hollow=mean.is_cut_short)
    drawing.y_labels(panels[0], list(labels.values()))
    drawing.below(panels[0])
    return panels


def _label(variant: Variant) -> str:
    """Name the method, its ε and δ, and any other setting that is not the default."""
    parts = [_short(variant.method)]
    if variant.epsilon is not None:
        parts.append(f"ε = {number(variant.epsilon)}")
    if variant.delta is not None:
        parts.append(f"δ = {number(variant.delta)}")
    for name in ("scaling", "tiling", "inner"):
        if (value := getattr(variant, name)) not in (None, getattr(Settings, name)):
            parts.append(f"{name} {_short(value)}")
    return ", ".join(parts)


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 9]}…{name[-8:]}"


def _clock_remark(variant: Variant, rows: Sequence[Row]) -> str:
    return " (wall time)" if any(row.variant == variant and row.cpu_seconds is None for row in rows) else ""


def _heading(rows: Sequence[Row]) -> str:
    return f"{_short(rows[0].family)}, n = {rows[0].sensors:,}"


def _proof(rows: Sequence[Row], optima: Optima) -> str:
    if all(map(optima.is_proven, rows)):
        return "optimum proven"
    return f"upper bound; gap ≤ {math.ceil(1000 * optima.widest_gap(rows)) / 10:g}%"


def _bound_remark(rows: Sequence[Row], optima: Optima) -> str:
    return "" if all(map(optima.is_proven, rows)) else _BOUND


def _caption(rows: Sequence[Row], kind: str, means: Sequence[Mean], *remarks: str) -> str:
    fewest = min(mean.seeds for mean in means)
    most = max(mean.seeds for mean in means)
    seeds = count(most, "seed") if fewest == most else f"{fewest} to {most} seeds"
    sentences = [f"{kind} over {seeds}, with {CONFIDENCE:.0%} confidence intervals (Student's t)."]
    if fewest == 1:
        sentences = [*sentences[: most > 1], "One seed gives no confidence interval."]
    if any(mean.is_cut_short for mean in means):
        sentences.append(f"Hollow: the time limit of {rows[0].time_limit:g} s stopped at least one run.")
    if left_out := sum(not row.verified for row in rows):
        sentences.append(f"Left out: {count(left_out, 'run')} with no verified schedule.")
    return " ".join(filter(None, [*sentences, *remarks]))
