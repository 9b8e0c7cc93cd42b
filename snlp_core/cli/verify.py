"""`snlp verify`."""

from pathlib import Path
from typing import Annotated

import typer

from snlp_core.cli import options
from snlp_core.cli.console import show
from snlp_core.cli.file_options import NO_FILES, with_scenario_options
from snlp_core.cli.inputs import open_result, open_scenario
from snlp_core.cli.progress import wait_for_compiler
from snlp_core.library.file_options import FileOptions
from snlp_core.library.site_files import with_demand, with_models
from snlp_core.verifier.verdict import verify
from snlp_core.wording import summaries
from snlp_core.wording.quantities import amount


@with_scenario_options
def verify_command(
    scenario_file: Annotated[Path, typer.Argument(metavar="SCENARIO")],
    result_file: Annotated[Path, typer.Argument(metavar="RESULT")],
    share: options.Share = None,
    watchers: options.Watchers = None,
    files: FileOptions = NO_FILES,
) -> None:
    scenario = with_models(open_scenario(scenario_file), files)
    scenario = with_demand(scenario, share, watchers)
    result = open_result(result_file)
    wait_for_compiler()
    verdict = verify(scenario, result)
    claim = (
        f"a lifetime of {amount(result.lifetime, scenario.lifetime_unit, 6)} at "
        f"{summaries.range_assumed(scenario, result)}"
    )
    show(
        f"{'Valid' if verdict.valid else 'Not valid'}: {claim}.\n{summaries.verdict_note(scenario, verdict)}"
    )
    raise typer.Exit(not verdict.valid)
