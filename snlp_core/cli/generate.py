"""`snlp generate`."""

from pathlib import Path
from typing import Annotated

import typer

from snlp_core.analysis.families import FAMILIES, Instance
from snlp_core.cli.console import check_outputs, deliver, tell
from snlp_core.files.stored.scenario_file import scenario_text


def generate_command(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help=f"One of {', '.join(FAMILIES)}.")],
    sensors: Annotated[
        int, typer.Option(metavar="N", help="How many. A lattice takes the nearest square number.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The scenario file. - prints it.")],
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same scenario.")] = 0,
) -> None:
    instance = Instance.nearest(family, sensors, seed)
    check_outputs([out], inputs=[])
    if instance.sensors != sensors:
        tell(f"Note: The nearest {family} has {instance.sensors:,} sensors.")
    deliver(out, scenario_text(instance.scenario()))
