"""Costs in plain words, shared by the command line, the app and the report. All of it is plain text."""

from snlp_core.analysis.costs import Cost
from snlp_core.wording.quantities import count, duration, listed


def _money(cost: Cost, value: float) -> str:
    number = f"{value:,.0f}" if value >= 100 or value == round(value) else f"{value:,.2f}"
    return f"{number} {cost.scenario.costs.currency}".strip()


def _purchase_note(cost: Cost) -> str:
    """Say which sensors are still to buy and which are there, with their prices if one is given."""
    there = count(cost.there, "sensor is", "sensors are")
    if cost.to_buy is None or cost.all_sensors is None:
        return f"{count(cost.new, 'sensor')} to buy, at no given price." if cost.new else "Nothing to buy."
    in_all = _money(cost, cost.all_sensors)
    if not cost.new:
        return f"Nothing to buy: {there} there, worth {in_all}."
    buy = f"{_money(cost, cost.to_buy)} to buy {count(cost.new, 'sensor')}"
    return f"{buy}; with the {cost.there:,} already there, {in_all} in all." if cost.there else f"{buy}."


def _upkeep_note(cost: Cost) -> str:
    """Give the next visit and the cost a year, or say what is lacking for them."""
    if cost.seconds is None:
        return _lacking_note(cost) if cost.a_year is None else f"A visit is due now; {_yearly_note(cost)}"
    visit = f"Next visit {_visit(cost)}, counted from {_counted_from(cost)}"
    if cost.a_year is None:
        return f"{visit}. {_lacking_note(cost)}"
    return f"{visit}; {_yearly_note(cost)}"


def _yearly_note(cost: Cost) -> str:
    yearly = f"visits cost {_money(cost, cost.a_year or 0)} a year."
    if not cost.scenario.is_part_spent:
        return yearly
    every = duration(cost.between_visits, cost.scenario.time_unit)
    return f"with full batteries one comes every {every}, and {yearly}"


def _always_on_note(always_on: Cost | None) -> str:
    if always_on is None or always_on.seconds is None:
        return ""
    return f"With all sensors always on: {', '.join(_upkeep(always_on))}."


def cost_notes(cost: Cost, always_on: Cost | None) -> list[str]:
    """Return the purchase, the upkeep and the same for all sensors always on. Without prices, nothing."""
    if not cost.scenario.costs.has_prices:
        return []
    return list(filter(None, [_purchase_note(cost), _upkeep_note(cost), _always_on_note(always_on)]))


def upkeep_in_brief(cost: Cost) -> str:
    """Return the like of "next visit by 2028-02-07, 1,278 EUR a year". Without prices, nothing."""
    return ", ".join(_upkeep(cost)) if cost.scenario.costs.has_prices else ""


def brief_cost(cost: Cost) -> list[str]:
    """Return the figures that there are, as short lines to go under an option."""
    bought = [] if cost.to_buy is None else [f"{_money(cost, cost.to_buy)} to buy"]
    upkeep = _upkeep(cost)
    return list(filter(None, [", ".join(bought + upkeep[1:]), *upkeep[:1]]))


def cost_figures(cost: Cost) -> dict[str, str]:
    """Return the figures that there are, by their titles. Without prices there are none."""
    if not cost.scenario.costs.has_prices:
        return {}
    figures = {
        "To buy": None if cost.to_buy is None else _money(cost, cost.to_buy),
        "Next visit": cost.seconds and str(cost.next_visit or "after 9999"),
        "Cost a year": cost.a_year and _money(cost, cost.a_year),
    }
    return {title: text for title, text in figures.items() if text}


def prices_note(cost: Cost) -> str:
    """Name the prices, and the day from which dates are counted."""
    costs = cost.scenario.costs
    given = {"sensor": costs.sensor, "visit": costs.visit}
    prices = listed([f"{_money(cost, price)} a {what}" for what, price in given.items() if price])
    dates = "" if cost.seconds is None else f" Dates count from {_counted_from(cost)}."
    return f"Prices are {prices}.{dates}"


def _counted_from(cost: Cost) -> str:
    return f"{'the start' if cost.start else 'today'} ({cost.first_day.date()})"


def _lacking_note(cost: Cost) -> str:
    """Say why there is no date or no cost a year."""
    scenario = cost.scenario
    if cost.seconds is not None:
        need = (
            "a schedule for full batteries, and none was found"
            if scenario.costs.visit
            else "the price of a visit"
        )
        return f"A cost a year needs {need}."
    if not cost.lifetime:
        need = "a lifetime above 0"
    elif scenario.counts_battery_lives:
        need = "the real life of a battery"
    elif scenario.time_unit:
        need = f"a unit of time such as days, and “{scenario.time_unit}” has no known length"
    else:
        need = "a unit of time such as days, and none is named"
    return f"The next visit and the cost a year need {need}."


def _visit(cost: Cost) -> str:
    return f"by {cost.next_visit}" if cost.next_visit else "after the year 9999"


def _upkeep(cost: Cost) -> list[str]:
    visit = [] if cost.seconds is None else [f"next visit {_visit(cost)}"]
    return visit + ([] if cost.a_year is None else [f"{_money(cost, cost.a_year)} a year"])
