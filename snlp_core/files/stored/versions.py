"""The envelope of the project's own formats. Each format has its own versions and migrations.

A writer takes the lowest version that holds the content. So an older release opens all that it can
understand, and refuses by name what it would misread. Keys beyond a format mean nothing here, and
never vanish without a word.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ValidationError

from snlp_core import limits
from snlp_core.errors import InputError

Document = dict[str, Any]
Model = TypeVar("Model", bound=BaseModel)

Migration = Callable[[Document, list[str]], Document]
"""From a document of one version to the same content in the next. It may add notes for the user."""


@dataclass(frozen=True)
class Format(Generic[Model]):
    name: str
    model: type[Model]
    """The model of the newest version."""
    migrations: tuple[Migration, ...] = ()
    """From version 1 to 2, from 2 to 3, and so on."""

    @property
    def newest(self) -> int:
        return 1 + len(self.migrations)

    def envelope(self, version: int) -> Document:
        return {"format": self.name, "version": version}

    def read(self, document: Any, notes: list[str]) -> Model:
        """Return a document of any version up to the newest, as the newest."""
        version = self._version_of(document)
        content = {key: value for key, value in document.items() if key not in ("format", "version")}
        for migrate in self.migrations[version - 1 :]:
            content = migrate(content, notes)
        try:
            return self.model.model_validate(content)
        except ValidationError as error:
            raise InputError(_first_flaw(error)) from error

    def refuse_newer(self, version: float) -> None:
        if version > self.newest:
            raise InputError(
                f"This {self.name} file is version {version}, which is newer than this program reads "
                f"(version {self.newest}). Upgrade SNLP Explorer."
            )

    def _version_of(self, document: Any) -> int:
        found = document.get("format") if isinstance(document, dict) else None
        if found != self.name:
            has = "none" if found is None else repr(found)[:60]
            raise InputError(
                f'This is not a {self.name} file: it needs "format": "{self.name}", and has {has}.'
            )
        version = document.get("version")
        known = range(1, self.newest + 1)
        if isinstance(version, int | float):
            self.refuse_newer(version)
        if version not in known:
            wanted = " or ".join(map(str, known))
            raise InputError(f'A {self.name} file needs "version": {wanted}, not {repr(version)[:60]}.')
        return int(version)


def _first_flaw(error: ValidationError) -> str:
    flaw = error.errors()[0]
    where = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in flaw["loc"]).lstrip(".")
    if flaw["type"] == "missing":
        return f"{where} is missing."
    return f"{where} is {repr(flaw['input'])[:60]}: {flaw['msg'].lower()}."


def extras_of(model: BaseModel) -> str:
    """Return the keys beyond the format as JSON, which is read-only and compares by content, or ""."""
    if not model.model_extra:
        return ""
    _check_nesting(model.model_extra)
    # Python reads NaN and infinity, but no JSON file may hold them.
    return json.dumps(json.loads(json.dumps(model.model_extra), parse_constant=lambda _: None))


def with_extras(document: Document, extras: str) -> Document:
    if not extras:
        return document
    return document | {key: value for key, value in json.loads(extras).items() if key not in document}


def unknown_keys_note(models: Iterable[BaseModel], fate: str = "were ignored") -> list[str]:
    """Return a note that names the keys beyond the format, or none if there are none."""
    keys = sorted({key for model in models for key in model.model_extra or ()})
    return [f"These keys are not part of the format and {fate}: {', '.join(keys)[:200]}."] if keys else []


def _check_nesting(value: Any) -> None:
    level = [value]
    depth = 0
    while level := [nested for nested in level if isinstance(nested, dict | list)]:
        limits.NESTING.check(depth := depth + 1)
        level = [
            child for nested in level for child in (nested.values() if isinstance(nested, dict) else nested)
        ]
