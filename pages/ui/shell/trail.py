"""Tells a wish for another page from a request that merely lags behind.

With every action the browser names the page that it shows. On a quick hand or a slow line, that is one that
the visit has left already, and no wish to go back.
"""

from dataclasses import dataclass, field


@dataclass
class Trail:
    pages: list[str] = field(default_factory=list)
    """The pages that the browser may still show or have yet to reach, oldest first."""
    is_leading: bool = False
    """Set from the server's asking for a page until that run has mounted the shell. Meanwhile a request says
    nothing about the browser, and Streamlit calls back for no action."""

    def settle(self, current: str, requested: str, *, has_acted: bool) -> str:
        """Return the page to show, given the visit's page and the one that this run was asked for."""
        self.pages = self.pages or [requested]
        if self.pages[-1] != current:
            self.pages.append(current)
        if (has_acted or self.is_leading) and requested in self.pages:
            if not self.is_leading:
                # The first of its places, since a tour comes back to a page.
                del self.pages[: self.pages.index(requested)]
            self.is_leading |= requested != current
            return current
        if requested != current:
            self.pages = [current, requested]
        return requested
