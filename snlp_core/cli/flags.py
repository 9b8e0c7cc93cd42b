"""How advice names a flag."""

import re

from snlp_core.errors import InputError, Option, worded
from snlp_core.library.file_options import Explanation, keyword_of

# What sh, cmd.exe or PowerShell would act on even between double quotes.
_ACTIVE_IN_A_SHELL = re.compile(r'["“”„$`\\!\x00-\x1f]|%.*%')


def with_flags(message: str | InputError) -> str:
    """Return a note or an error, with the flag for each of its options."""
    return worded(message, lambda option: f"give {flag_for(option)}")


def note_line(text: str) -> str:
    return text if isinstance(text, Explanation) else f"Note: {with_flags(text)}"


def flag_for(option: Option) -> str:
    """Return the flag with its value, as sh, cmd.exe and PowerShell all take it.

    Only double quotes work in all three. A column's name that they cannot protect gives way to NAME.
    """
    value = option.value.format("NAME" if _ACTIVE_IN_A_SHELL.search(option.column) else option.column)
    if "{}" in option.value and option.column not in ("NAME", "NUMBER", "none"):
        value = f'"{value}"'
    return f"--{keyword_of(option).replace('_', '-')} {value}".strip()
