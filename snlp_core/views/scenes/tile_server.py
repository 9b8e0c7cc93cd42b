"""Where a street map's tiles come from. Whoever runs the app decides, and no link or file can."""

import os
import re
from urllib.parse import urlsplit

from snlp_core.errors import InputError
from snlp_core.views.scenes.messages import TileServer

ADDRESS_VARIABLE, CREDIT_VARIABLE = "SNLP_TILES", "SNLP_TILES_CREDIT"
OPENSTREETMAP = TileServer(
    address="https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    host="tile.openstreetmap.org",
    credit="© OpenStreetMap contributors",
    creditLink="https://www.openstreetmap.org/copyright",
)
_OPENSTREETMAP_HOST = re.compile(r"((\w+\.)?tile\.(openstreetmap|osm)\.org)\.?")


def tile_server() -> TileServer:
    """Return the server that the environment names, or else OpenStreetMap's."""
    address = os.environ.get(ADDRESS_VARIABLE, "").strip() or OPENSTREETMAP["address"]
    host = _host(address)
    if own := _OPENSTREETMAP_HOST.fullmatch(host):
        # Its credit and https are both conditions of use.
        secure = urlsplit(address)._replace(scheme="https", netloc=own[1]).geturl()
        return {**OPENSTREETMAP, "address": secure, "host": own[1]}
    credit = os.environ.get(CREDIT_VARIABLE, "").strip() or f"Map from {host}"
    link = OPENSTREETMAP["creditLink"] if "OpenStreetMap" in credit else ""
    return TileServer(address=address, host=host, credit=credit, creditLink=link)


def _host(address: str) -> str:
    try:
        parts = urlsplit(address)
        host = parts.hostname if parts.scheme in ("http", "https") else None
    except ValueError:
        host = None
    if not host or set(re.findall(r"\{(.*?)\}", address)) != {"z", "x", "y"}:
        raise InputError(
            f"The address of the tiles (--tiles, or {ADDRESS_VARIABLE}) must start with http:// or https://, "
            "and hold {z}, {x} and {y} and no other braces."
        )
    return host
