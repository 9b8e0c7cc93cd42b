"""These only read the setting. Nothing here asks a server."""

import pytest
from streamlit.web import cli

from snlp_core import InputError
from snlp_core.cli.main import main
from snlp_core.views.scenes.tile_server import tile_server

OWN = "http://127.0.0.1:9/{z}/{x}/{y}.png"


@pytest.fixture(autouse=True)
def unset(monkeypatch):
    for name in ("SNLP_TILES", "SNLP_TILES_CREDIT"):
        monkeypatch.setenv(name, "")


def test_the_default_is_openstreetmap_with_a_credit_that_stays(monkeypatch):
    monkeypatch.setenv("SNLP_TILES_CREDIT", "Mine")
    assert tile_server()["address"] == "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    assert tile_server()["credit"] == "© OpenStreetMap contributors"


def test_another_server_is_named_if_it_has_no_credit(monkeypatch):
    monkeypatch.setenv("SNLP_TILES", OWN)
    assert tile_server() == {
        "address": OWN,
        "host": "127.0.0.1",
        "credit": "Map from 127.0.0.1",
        "creditLink": "",
    }


@pytest.mark.parametrize(
    "address",
    ["{z}/{x}/{y}", "file:///{z}/{x}/{y}", "http://127.0.0.1/{z}/{x}", OWN + "{r}", "http://[/{z}{x}{y}"],
)
def test_a_bad_address(address, monkeypatch):
    monkeypatch.setenv("SNLP_TILES", address)
    with pytest.raises(InputError, match="--tiles"):
        tile_server()


@pytest.mark.parametrize(("address", "code", "launches"), [(OWN, 0, [(OWN, "Mine")]), ("nowhere", 2, [])])
def test_the_flags_reach_the_app_unless_they_are_bad(address, code, launches, monkeypatch):
    seen = []
    monkeypatch.setenv("SNLP_TILES", OWN + "?overridden")
    monkeypatch.setattr(cli, "main", lambda *_, **__: seen.append(tile_server()))
    with pytest.raises(SystemExit) as ending:
        main(["app", "--no-browser", "--tiles", address, "--tiles-credit", "Mine"])
    assert (ending.value.code, [(server["address"], server["credit"]) for server in seen]) == (code, launches)


@pytest.mark.parametrize(
    ("given", "asked"),
    [
        ("http://tile.openstreetmap.org", "https://tile.openstreetmap.org"),
        ("HTTP://Tile.OpenStreetMap.org.:80", "https://tile.openstreetmap.org"),
        ("http://a.tile.openstreetmap.org", "https://a.tile.openstreetmap.org"),
        ("http://tile.osm.org", "https://tile.osm.org"),
        ("http://127.0.0.1:8080", "http://127.0.0.1:8080"),
        ("http://tile.openstreetmap.org.example.org", "http://tile.openstreetmap.org.example.org"),
    ],
)
def test_openstreetmap_is_asked_by_https_only(monkeypatch, given, asked):
    monkeypatch.setenv("SNLP_TILES", given + "/{z}/{x}/{y}.png?a=b")
    assert tile_server()["address"] == asked + "/{z}/{x}/{y}.png?a=b"
