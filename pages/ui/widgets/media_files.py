"""The widgets' script and pictures, as files that the browser fetches once.

Streamlit sends a widget's script and data anew with every change, and has no public way to serve a file
from memory. This is the one module that uses its private one. If that fails, the content goes inline.
"""

import hashlib
import json
import logging
from concurrent.futures import ThreadPoolExecutor
from functools import cache, lru_cache
from typing import Any

from snlp_core.model.backdrop import unpack
from snlp_core.views.web import bundle

_THREAD = "snlp-script"
_unpacked = lru_cache(maxsize=8)(unpack)


def widget_script() -> str:
    """Return the module that Streamlit is to run for each widget."""
    try:
        return _fetching_script(_media_files())
    except Exception as error:
        _warn_once(type(error).__name__)
        return _inline_script()


def picture_address(data_url: str, key: str) -> str:
    """Return an address for the picture of the widget `key`, which lasts as long as this run's page."""
    try:
        return _add(_media_files(), *_unpacked(data_url), f"backdrop.{key}")
    except Exception as error:
        _warn_once(type(error).__name__)
        return data_url


def _media_files() -> Any:
    from streamlit import runtime

    return runtime.get_instance().media_file_mgr


def _add(files: Any, content: bytes, kind: str, place: str) -> str:
    return "." + files.add(content, kind, place)  # Relative, since a proxy may serve the app under a path.


@lru_cache(maxsize=1)
def _fetching_script(files: Any) -> str:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    # A file goes when the run that added it does. This thread is in no run, so its file stays.
    # Streamlit would warn of that.
    logging.getLogger(get_script_run_ctx.__module__).addFilter(lambda it: _THREAD not in it.getMessage())
    with ThreadPoolExecutor(1, _THREAD) as outsider:
        path = outsider.submit(_add, files, bundle.script().encode(), "text/javascript", "script").result()
    address = f'new URL("{path}", document.baseURI).href'
    return f"const widgets = await import({address});\nexport default widgets.default;"


@cache
def _inline_script() -> str:
    """Return a module that holds the whole script, and runs it once in a tab.

    Streamlit may run each widget's module apart, but a tab's widgets must share one mailbox and courier.
    """
    script = bundle.script()
    shared = f"globalThis.snlp_{hashlib.sha256(script.encode()).hexdigest()[:16]}"
    blob = f'new Blob([{json.dumps(script)}], {{ type: "text/javascript" }})'
    return f"{shared} ??= import(URL.createObjectURL({blob}));\nexport default (await {shared}).default;"


@cache
def _warn_once(cause: str) -> None:
    logging.getLogger(__name__).warning(
        "This Streamlit cannot serve the maps' files (%s), so they are sent with every change.", cause
    )
