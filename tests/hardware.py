"""Small scenarios with hardware, and their optimum by trying every order of covers."""

from dataclasses import replace
from itertools import pairwise, permutations, product

import numpy as np
from scipy.optimize import linprog

from snlp_core.model.hardware import Hardware
from tests.support import covers, scenario, subsets

MOST_COVERS = 5


def with_hardware(case, **figures):
    return replace(case, hardware=Hardware(**figures))


def small(seed):
    """Three or four sensors round three targets. Every third case has a sleep drain for each sensor."""
    random = np.random.default_rng(seed)
    while True:
        count = random.integers(3, 5)
        turns = (np.arange(count) + random.uniform(0, 0.3, count)) / count * 2 * np.pi
        ring = np.column_stack([np.cos(turns), np.sin(turns)])
        between = (ring + np.roll(ring, 1, axis=0))[:3] * random.uniform(0.2, 0.6, (3, 1))
        case = scenario(ring, random.uniform(0.5, 3, count), random.uniform(1, 1.4), targets=between)
        if 2 <= len(every_cover(case)) <= MOST_COVERS:
            break
    sleep, warm_up = [(1, 0), (0, 1), (1, 1)][seed % 3] * random.uniform(0.01, 0.3, 2)
    case = with_hardware(case, sleep=sleep, reserve=random.choice([0, 0.2]), warm_up=warm_up)
    own = random.uniform(0, 0.3, count) if seed % 9 in (0, 5, 7) else np.nan
    return replace(case, sensors=case.sensors.with_columns(sleep=own))


def every_cover(case):
    """Also those that are not minimal, since staying awake can be cheaper than waking again."""
    return [tuple(it) for it in subsets(len(case.ids)) if covers(case, it)]


def spent(case, order, durations):
    """What each sensor spends, straight from the definition. `durations` may be rows of coefficients."""
    totals = []
    for sensor, sleep in enumerate(case.sleep_drains):
        is_awake = [sensor in cover for cover in order]
        rates = [1 if now else sleep * any(is_awake[place:]) for place, now in enumerate(is_awake)]
        totals.append(np.dot(rates, durations))
    return np.array(totals)


def left_after_warm_ups(case, order):
    wake_ups = [
        sum(sensor in now and sensor not in before for before, now in pairwise(order))
        for sensor in range(len(case.ids))
    ]
    return (1 - case.hardware.reserve) * case.batteries - case.hardware.warm_up * np.array(wake_ups)


def orders(case):
    """No cover need run twice: its earlier run can join its later one, at no cost to any sensor."""
    found = every_cover(case)
    return (order for length in range(1, len(found) + 1) for order in permutations(found, length))


def brute_force(case):
    best = 0
    for order in orders(case):
        rates = spent(case, order, np.eye(len(order)))
        found = linprog(-np.ones(len(order)), rates, left_after_warm_ups(case, order))
        best = max(best, -found.fun if found.success else 0)
    return best


def brute_force_in_slots(case, slot):
    best = 0
    for order in orders(case):
        lengths = range(1, int(case.batteries.max() / slot) + 1)
        durations = slot * np.array(list(product(lengths, repeat=len(order)))).T
        fits = (spent(case, order, durations) <= left_after_warm_ups(case, order)[:, None] + 1e-9).all(axis=0)
        best = max(best, durations.sum(axis=0)[fits].max(initial=0))
    return best
