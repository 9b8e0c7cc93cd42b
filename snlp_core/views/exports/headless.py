"""Runs a script in the user's own Chrome, Chromium or Edge: with no window, profile or network."""

import html
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from snlp_core.errors import InputError

BROWSER_VARIABLE = "SNLP_BROWSER"
_SECONDS_ALLOWED = 120
_COMMANDS = (
    "chromium-headless-shell",
    "chrome-headless-shell",
    "google-chrome",
    "google-chrome-stable",
    "chromium",
    "chromium-browser",
    "microsoft-edge",
    "microsoft-edge-stable",
    "chrome",
    "msedge",
)
_ON_MACOS = ("Google Chrome", "Chromium", "Microsoft Edge")
_ON_WINDOWS = (
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)
_IN_PLAYWRIGHT = (
    "chromium_headless_shell-*/*/*headless[-_]shell",
    "chromium_headless_shell-*/*/*headless[-_]shell.exe",
    "chromium-*/*/chrome",
    "chromium-*/*/chrome.exe",
    "chromium-*/*/*.app/Contents/MacOS/*",
)
_FLAGS = (
    "--headless",
    "--dump-dom",
    "--disable-gpu",
    "--no-first-run",
    "--disable-extensions",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--password-store=basic",
    "--use-mock-keychain",
)
_PAGE = """<!doctype html><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<style>{style}</style>
<body><script>onerror = (message) => {{ document.title = message; }};</script>
<script type="module">{script}</script>"""


def find_browser() -> Path:
    """Return the first browser that runs a script. Raise `InputError`, with advice, if none does."""
    if named := os.environ.get(BROWSER_VARIABLE):
        if not (path := shutil.which(named)):
            raise InputError(f"{BROWSER_VARIABLE} names {named}, which is not a program.")
        candidates = [Path(path)]
    else:
        candidates = list(dict.fromkeys(_installed()))
    troubles = []
    for browser in candidates:
        try:
            run_script(browser, 'document.body.append(document.createElement("output"));')
        except InputError as error:
            troubles.append(str(error))
        else:
            return browser
    raise InputError(
        f"The figures are drawn by Chrome, Chromium or Edge. {' '.join(troubles) or 'None was found.'} "
        f"Install one, or set {BROWSER_VARIABLE} to its path. Or leave out --figures, open the lesson in any "
        "browser, and save each map as SVG with its own button."
    )


def _installed() -> Iterator[Path]:
    yield from map(Path, filter(None, map(shutil.which, _COMMANDS)))
    home = Path(os.path.expanduser("~"))  # noqa: PTH111  (`Path.home` raises for a user who has none)
    places = [
        root / "Applications" / f"{name}.app/Contents/MacOS/{name}"
        for root in (Path("/"), home)
        for name in _ON_MACOS
    ]
    for root in _folders_in("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        places += [root / program for program in _ON_WINDOWS]
    caches = [home / ".cache", home / "Library/Caches", *_folders_in("LOCALAPPDATA")]
    for root in [*_folders_in("PLAYWRIGHT_BROWSERS_PATH"), *(cache / "ms-playwright" for cache in caches)]:
        places += [path for pattern in _IN_PLAYWRIGHT for path in sorted(root.glob(pattern), reverse=True)]
    yield from (place for place in places if shutil.which(place))


def _folders_in(*variables: str) -> list[Path]:
    return [Path(folder) for variable in variables if (folder := os.environ.get(variable))]


def run_script(browser: Path, script: str, style: str = "") -> str:
    """Return the text of the <output> element that a module has made by the time its page has loaded."""
    # A snap sees a /tmp of its own.
    is_snap = browser.parent == Path("/snap/bin")
    parent = Path.home() / "snap" / browser.name / "common" if is_snap else None
    # Chromium refuses to start as root with its sandbox.
    as_root = ["--no-sandbox"] if sys.platform == "linux" and os.geteuid() == 0 else []
    try:
        if parent:
            parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="snlp-", dir=parent, ignore_cleanup_errors=True) as name:
            folder = Path(name)
            page = folder / "page.html"
            page.write_text(_PAGE.format(style=style, script=script), encoding="utf-8")
            command = [
                str(browser),
                *_FLAGS,
                *as_root,
                f"--user-data-dir={folder / 'profile'}",
                page.as_uri(),
            ]
            # Files, since a pipe would stay open for as long as any of the browser's processes lives.
            with (folder / "out").open("wb") as out, (folder / "log").open("wb") as log:
                subprocess.run(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=log,
                    timeout=_SECONDS_ALLOWED,
                    check=False,
                )
            printed, logged = ((folder / it).read_text("utf-8", errors="replace") for it in ("out", "log"))
    except subprocess.TimeoutExpired as error:
        raise InputError(f"{browser} did not finish within {_SECONDS_ALLOWED} seconds.") from error
    except OSError as error:
        raise InputError(f"{browser} could not be run: {error.strerror}.") from error
    if found := re.search(r"<output>([^<]*)</output>\s*</body>", printed):
        return html.unescape(found[1])
    thrown = re.findall(r"<title>([^<]*)</title>\s*</head>", printed)
    reasons = [html.unescape(it) for it in thrown] or logged.strip().splitlines()[-1:]
    raise InputError(f"{browser} drew nothing{''.join(f' ({it[:200]})' for it in reasons)}.")
