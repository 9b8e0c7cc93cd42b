"""The safe way into XML: entities are never expanded, and nothing that it links to is opened."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from snlp_core import limits
from snlp_core.errors import InputError

_ROW_TAGS = ("<Placemark", "<wpt", "<trkpt", "<rtept", "<mote>")


def parse_xml(text: str) -> Element:
    limits.ROWS.check(sum(map(text.count, _ROW_TAGS)))
    try:
        root = ElementTree.fromstring(text)
    except DefusedXmlException as error:
        raise InputError("The XML declares entities, which are not expanded. Remove its DOCTYPE.") from error
    except (ParseError, ValueError) as error:
        raise InputError(f"Not valid XML: {error}.") from error
    level = [root]
    depth = 0
    while level:
        limits.NESTING.check(depth := depth + 1)
        for element in level:
            element.tag = element.tag.rpartition("}")[2]  # Writers disagree on the namespaces.
        level = [child for element in level for child in element]
    return root


def leaves(element: Element) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each element under it that has no children."""
    return ((leaf.tag, leaf.text or "") for leaf in element.iter() if leaf is not element and not len(leaf))


def number_in(text: str | None, what: str) -> float:
    try:
        return float(text or "")
    except ValueError as error:
        raise InputError(f"{what} is {(text or 'missing')[:60]!r}, which is not a number.") from error
