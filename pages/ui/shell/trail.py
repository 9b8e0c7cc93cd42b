"""Tells a wish for another page from a request that merely lags behind.

With every action the browser names the page that it shows. On a quick hand or a slow line, that is one that
the visit has left already, and no wish to go back.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

_UNSETTLED_SECONDS = 3


@dataclass
class Trail:
    clock: Callable[[], float] = time.monotonic
    pages: list[str] = field(default_factory=list)
    """The pages that the browser may still show or have yet to reach, oldest first."""
    is_leading: bool = False
    """Set from the server's asking for a page until that run has mounted the shell. Meanwhile a request says
    nothing about the browser, and Streamlit calls back for no action."""
    _named: str = ""
    """The page that came with the last action."""
    _led_at: float = -math.inf

    def settle(self, current: str, requested: str, *, has_acted: bool) -> str:
        """Return the page to show, given the visit's page and the one that this run was asked for."""
        self.pages = self.pages or [requested]
        self._forget_pages_left()
        if (has_acted or self.is_leading) and requested in (*self.pages, current):
            # Streamlit shows the page of a late request too, for a moment, before it follows the lead.
            self._pass(requested)
            self._pass(current)
            if not self.is_leading:
                self._named = requested
            if requested != current:
                self.is_leading = True
                self._led_at = self.clock()
            return current
        self._pass(current)
        if requested != current:
            self.pages = [current, requested]
            self._named = ""
        return requested

    def _pass(self, page: str) -> None:
        if self.pages[-1] != page:
            self.pages.append(page)

    def _forget_pages_left(self) -> None:
        """Drop the pages before the one last named, unless the server has only just led.

        Streamlit merges waiting requests, so an action can then come with a page that the browser has yet to
        reach.
        """
        if self._named and self.clock() - self._led_at > _UNSETTLED_SECONDS:
            # The first of its places, since a tour comes back to a page.
            del self.pages[: self.pages.index(self._named)]
