"""A command's help, with its options in groups and the few that most people need first."""

from typing import Any

from typer.core import TyperCommand

_GROUPS = {
    "Start here": (
        "family sensors area targets range lifetime count spread failures runs method report out help"
    ),
    "Marking": "max-stretch csv",
    "What must be watched": "share watchers hull raise-range trim",
    "The new sensors": "spares candidates candidate-columns candidate-layer candidate-keep",
    "The paper's algorithm": "epsilon delta k scaling tiling inner",
    "Other methods": "slot slice neighbour-range message-loss round-length",
    "Random draws": "seed seeds",
    "More to write": "timetable start geojson gif save-scenario places result figures",
    "Real sensors": "view obstacles dimensions levels sinks radio",
    "Hardware and prices": "hardware battery awake-current sleep-current batteries costs",
    "Reading the sensors' file": (
        "explain columns crs layer keep repeats keep-zero full-battery volts time-unit length-unit"
    ),
    "Reading the other files": (
        "watched-columns watched-layer watched-keep obstacle-columns obstacle-layer obstacle-keep "
        "sink-columns sink-layer sink-keep battery-columns battery-layer"
    ),
    "Time and cores": "time-limit workers scheduler",
}
_FEW_OPTIONS = 14


class GroupedCommand(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        parameters = self.get_params(ctx)
        if len(parameters) <= _FEW_OPTIONS:
            return super().format_options(ctx, formatter)
        lines = {
            max(it.opts, key=lambda name: name == "--help").lstrip("-"): it.get_help_record(ctx)
            for it in parameters
        }
        arguments = " ".join(it.opts[0] for it in parameters if it.param_type_name == "argument")
        groups = {"Arguments": arguments, **_GROUPS, "Others": " ".join(lines)}
        for title, names in groups.items():
            if listed := [line for name in names.split() if (line := lines.pop(name, None))]:
                with formatter.section(title):
                    formatter.write_dl(listed)
        return None
