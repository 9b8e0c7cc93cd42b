"""The widgets' letters, each handed out once and in order. `mailbox.js` is the other half."""

import secrets
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from snlp_core.views.scenes.messages import Greeting, Letter, Mail

Handlers = Mapping[str, Callable[[Any], object]]


@dataclass
class Inbox:
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    """Tells the browser this visit from one before a restart."""
    heard: int = 0
    """The number of the last letter handed out."""
    is_greeted: bool = False
    """Whether the browser has said what it stores."""
    _mail: Mail | None = None
    _slide: str = ""
    _listeners: dict[str, Handlers] = field(default_factory=dict)

    def receive(self, mail: Mail) -> None:
        """Keep the latest mail. It holds every letter that has not been confirmed."""
        if mail["visit"] == self.token:
            self._mail = mail

    def take_greeting(self) -> Greeting | None:
        if self.is_greeted or self._mail is None or self._mail["greeting"] is None:
            return None
        self.is_greeted = True
        self.heard = self._mail["heard"]
        return self._mail["greeting"]

    def take_letters(self) -> Iterator[Letter]:
        mail, self._mail = self._mail, None
        for letter in mail["letters"] if mail and self.is_greeted else ():
            if letter["number"] > self.heard:
                self.heard = letter["number"]
                yield letter

    def listen(self, slide: str, key: str, handlers: Handlers) -> None:
        """Say who hears a widget's letters, for as long as the visit stays on this slide."""
        if slide != self._slide:
            self._slide = slide
            self._listeners.clear()
        self._listeners[key] = handlers

    def handler_for(self, slide: str, letter: Letter) -> Callable[[Any], object] | None:
        listeners = self._listeners if slide == self._slide else {}
        return listeners.get(letter["to"], {}).get(letter["name"])


def inbox() -> Inbox:
    return st.session_state.setdefault("inbox", Inbox())
