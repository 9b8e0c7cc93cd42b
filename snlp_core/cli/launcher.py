"""`snlp app`. The only module in the package that touches Streamlit."""

import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from typing import Annotated

import typer

from snlp_core.errors import InputError
from snlp_core.files.stored.samples import APP_FOLDER
from snlp_core.methods.registry import plug_in, plugin_at
from snlp_core.views.scenes.tile_server import ADDRESS_VARIABLE, CREDIT_VARIABLE, tile_server

_FIRST_PORT = 8501


def app_command(
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, metavar="N", help="The default is the first free one from 8501."),
    ] = None,
    address: Annotated[
        str, typer.Option(metavar="HOST", help="0.0.0.0 serves your network, with no login.")
    ] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    tiles: Annotated[
        str,
        typer.Option(
            metavar="URL",
            envvar=ADDRESS_VARIABLE,
            show_default=False,
            help="The street map's tiles, with {z}, {x} and {y}. The default is OpenStreetMap's.",
        ),
    ] = "",
    tiles_credit: Annotated[
        str,
        typer.Option(
            metavar="TEXT",
            envvar=CREDIT_VARIABLE,
            show_default=False,
            help="The attribution that those tiles need.",
        ),
    ] = "",
    plugin: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE.py:NAME", help="Offer your function as a method and as 𝒜. It may be repeated."
        ),
    ] = None,
) -> None:
    for function in dict.fromkeys(plugin or ()):
        plug_in(plugin_at(function))
    os.environ.update({ADDRESS_VARIABLE: tiles, CREDIT_VARIABLE: tiles_credit})
    tile_server()  # A bad address is refused now, and not on some visitor's page.
    port = _free_port(address, [port] if port else list(range(_FIRST_PORT, _FIRST_PORT + 50)))
    if not no_browser:
        host = "127.0.0.1" if address in ("0.0.0.0", "::") else address
        threading.Thread(target=_open_browser, args=(host, port), daemon=True).start()
    flags = [f"--server.address={address}", f"--server.port={port}", "--server.headless=true"]
    if address in ("0.0.0.0", "::"):
        # Streamlit would otherwise ask a service on the internet for this machine's address.
        flags.append(f"--browser.serverAddress={socket.gethostname()}")
    _run_streamlit(["run", str(APP_FOLDER / "app.py"), *flags, "--server.fileWatcherType=none"])


def _run_streamlit(arguments: list[str]) -> None:
    """Run `python -m streamlit` in this process. The function behind that command is not public."""
    own = sys.argv
    sys.argv = ["streamlit", *arguments]
    try:
        runpy.run_module("streamlit", run_name="__main__")
    finally:
        sys.argv = own


def _free_port(address: str, ports: list[int]) -> int:
    reason = ""
    for port in ports:
        try:
            with socket.create_server(
                (address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET
            ):
                return port
        except OSError as error:
            reason = str(error.strerror).partition(" (")[0]
    raise InputError(f"Cannot listen on {address}, port {ports[0]}: {reason}.")


def _open_browser(host: str, port: int) -> None:
    for _ in range(150):
        try:
            socket.create_connection((host, port), timeout=1).close()
        except OSError:
            time.sleep(0.2)
        else:
            webbrowser.open(f"http://{f'[{host}]' if ':' in host else host}:{port}")
            return
