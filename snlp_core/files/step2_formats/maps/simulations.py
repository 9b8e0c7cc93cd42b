"""Where the network simulators Cooja and ns-2 place their nodes. Both are read as text, and never run."""

import re
from xml.etree.ElementTree import Element

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.sheet import Evidence, Feature, Shape, Sheet, sheet_of
from snlp_core.files.step2_formats.maps.markup import number_in

_PLACING = re.compile(r"(?:^|;)[ \t]*\$(\S{1,80})[ \t]+set[ \t]+([XYZ])_[ \t]+([^;\n]*)", re.MULTILINE)
_COMMENT = re.compile(r"(?:^|;)[ \t]*#.*", re.MULTILINE)
_MOVING = re.compile(r'setdest|"\$\S{1,80} set [XY]_')


def read_cooja(root: Element) -> list[Sheet]:
    # A plugin lists motes too, by their number alone.
    motes = [mote for simulation in root.iter("simulation") for mote in simulation.iter("mote")]
    features = [_mote(mote) for mote in motes if len(mote)]
    notes = []
    if root.find(".//transmitting_range") is not None:
        notes.append("Its transmitting_range is the radio's, and was not taken for the sensing range.")
    return [sheet_of(features, evidence=Evidence.PLANE, notes=notes)]


def _mote(mote: Element) -> Feature:
    """Read a mote's place and id. Newer versions write the place as the attributes of one element."""
    newer = mote.find(".//pos")
    x, y, z = (mote.findtext(f".//{axis}") if newer is None else newer.get(axis) for axis in "xyz")
    place = number_in(x, "A mote's x"), number_in(y, "A mote's y"), number_in(z or "0", "A mote's z")
    return Shape.at(*place), {"id": mote.findtext(".//id")}


def is_ns2(text: str) -> bool:
    return " X_" in text and bool(_PLACING.search(text.replace("\r", "\n")))


def read_ns2(text: str) -> list[Sheet]:
    limits.ROWS.check(text.count(" X_"))
    text = _COMMENT.sub("", text.replace("\r", "\n"))
    nodes: dict[str, dict[str, float]] = {}
    for node, axis, value in _PLACING.findall(text):
        if re.search(r"[$\[]", node + value):
            raise InputError(
                f"The script computes {axis}_ of ${node}, and it is never run. Give plain numbers."
            )
        nodes.setdefault(node, {})[axis] = number_in(value.strip(), f"{axis}_ of ${node}")
    features: list[Feature] = []
    for node, place in nodes.items():
        if lacking := {"X", "Y"} - place.keys():
            raise InputError(f"${node} has no {min(lacking)}_.")
        features.append((Shape.at(place["X"], place["Y"], place.get("Z", 0)), {"id": node}))
    notes = ["Its nodes move later. They were read where they start."] if _MOVING.search(text) else []
    if "initialEnergy" in text:
        notes.append("Its initialEnergy is no run time, and was not read.")
    return [sheet_of(features, evidence=Evidence.PLANE, notes=notes)]
