"""Prints each goal beside what was measured, as Markdown. It exits 1 if one is missed."""

import argparse
import os
import platform
import sys

from snlp_core.runtime.kernels import compile_kernels
from tests.benchmarks import (
    beyond,
    browser,
    classroom,
    decisions,
    drains,
    experiments,
    first_use,
    hard,
    hardware,
    lesson,
    planning,
    reading,
    real_sensors,
    risk,
    scaling,
    small,
    waiting,
)
from tests.benchmarks.measure import summary

PARTS = {
    "small": small,
    "scaling": scaling,
    "hard": hard,
    "waiting": waiting,
    "decisions": decisions,
    "planning": planning,
    "reading": reading,
    "sensors": real_sensors,
    "drains": drains,
    "hardware": hardware,
    "risk": risk,
    "beyond": beyond,
    "experiments": experiments,
    "first-use": first_use,
    "browser": browser,
    "lesson": lesson,
    "classroom": classroom,
}

parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; the default is all")
parser.add_argument("--runs", type=int, default=1, help="with more, a figure is a median with its spread")
arguments = parser.parse_args()
names = arguments.parts or list(PARTS)
if unknown := set(names) - PARTS.keys():
    parser.error(f"unknown part {unknown.pop()!r}")

compile_kernels()
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
print("| Work | Goal | Measured |\n|---|---|---|")
missed = 0
for name in names:
    runs = [list(PARTS[name].rows()) for _ in range(arguments.runs)]
    for row in map(summary, zip(*runs, strict=True)):
        missed += not row.met
        print(f"| {row.work} | {row.goal} | {row.measured}{'' if row.met else ' **(missed)**'} |", flush=True)
sys.exit(missed > 0)
