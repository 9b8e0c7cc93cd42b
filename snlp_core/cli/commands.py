"""Each command's function. To import this is to load the whole solver."""

from collections.abc import Callable

from snlp_core.cli.experiment import experiment_command
from snlp_core.cli.generate import generate_command
from snlp_core.cli.launcher import app_command
from snlp_core.cli.lesson import lesson_command
from snlp_core.cli.plan import plan_command
from snlp_core.cli.replay import replay_command
from snlp_core.cli.solve import solve_command
from snlp_core.cli.sweep import sweep_command
from snlp_core.cli.verify import verify_command

COMMANDS: dict[str, Callable[..., None]] = {
    "app": app_command,
    "solve": solve_command,
    "verify": verify_command,
    "sweep": sweep_command,
    "plan": plan_command,
    "replay": replay_command,
    "generate": generate_command,
    "experiment": experiment_command,
    "lesson": lesson_command,
}
