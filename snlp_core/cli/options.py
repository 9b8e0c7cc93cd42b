"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from snlp_core.methods.registry import INNER_SOLVERS, METHODS
from snlp_core.model.settings import SCALINGS, TILING_NAMES

ScenarioFile = Annotated[Path | None, typer.Argument(metavar="[SCENARIO]", help="An snlp-scenario file.")]
Range = Annotated[
    float | None, typer.Option("--range", metavar="R", help="The sensing range; metres on a real map.")
]
RaiseRange = Annotated[
    bool, typer.Option("--raise-range", help="If no cover exists, raise the range until one does.")
]
Trim = Annotated[bool, typer.Option("--trim", help="If no cover exists, leave out what no sensor reaches.")]
LengthUnit = Annotated[str | None, typer.Option(metavar="NAME", help="What to call a length, such as m.")]
TimeUnit = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The batteries' unit, such as days. Times in a file become it."),
]

Method = Annotated[
    str, typer.Option(metavar="NAME", help=f"One of {', '.join(METHODS)}, or your own FILE.py:NAME.")
]
Epsilon = Annotated[
    float,
    typer.Option(
        metavar="E", help="The part of the lifetime that may be lost; the accuracy of garg-konemann."
    ),
]
Delta = Annotated[
    float,
    typer.Option(metavar="D", help="The extra range allowed, as a part of the range. 0 means no snapping."),
]
K = Annotated[int | None, typer.Option("--k", metavar="N", help="The width of a square by hand, at least 3.")]
Scaling = Annotated[str, typer.Option(metavar="NAME", help=f"One of {', '.join(SCALINGS)}.")]
Inner = Annotated[
    str,
    typer.Option(
        metavar="NAME", help=f"The solver for each square: {', '.join(INNER_SOLVERS)}, or FILE.py:NAME."
    ),
]
Slice = Annotated[
    float, typer.Option(metavar="W", help="The part of a battery for which greedy runs each cover.")
]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Then return the best so far. inf means never.")
]
WorkerCount = Annotated[
    int | None, typer.Option("--workers", metavar="N", help="Threads. The default is every core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Solve the squares on this Dask scheduler.")
]
Share = Annotated[
    float | None, typer.Option(metavar="S", help="Watch at least this part at every moment, such as 0.95.")
]
Spread = Annotated[
    float,
    typer.Option(
        metavar="S", help="In a trial, each battery is multiplied by a draw from 1 ± S, such as 0.1."
    ),
]
Failures = Annotated[
    float, typer.Option(metavar="P", help="The chance that a sensor fails for good in a trial, such as 0.05.")
]
Slot = Annotated[
    float | None, typer.Option(metavar="T", help="Switch only at multiples of this time, and seldom.")
]
Start = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="When the schedule begins. It dates a timetable and the next visit."),
]
Watchers = Annotated[
    int | None, typer.Option(metavar="N", help="A place counts as watched when so many sensors see it.")
]
Tiling = Annotated[str, typer.Option(metavar="|".join(TILING_NAMES), help="The cells of the partitions.")]
NeighbourRange = Annotated[
    float, typer.Option(metavar="F", help="For self-organising: how far a sensor talks, in sensing ranges.")
]
MessageLoss = Annotated[
    float, typer.Option(metavar="P", help="For self-organising: the part of the messages lost.")
]
RoundLength = Annotated[
    float | None,
    typer.Option(metavar="T", help="For self-organising: the time in which all shifts take a turn."),
]
Seed = Annotated[int, typer.Option(metavar="N", help="For self-organising: which messages are lost.")]
