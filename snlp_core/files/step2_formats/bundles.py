"""A shapefile is several files with one name. They travel together, as an archive."""

import io
import zipfile
from collections.abc import Sequence
from pathlib import Path, PurePath

from snlp_core.files.step1_source.source import Source
from snlp_core.files.step2_formats.maps.gis import SHAPEFILE_PARTS

_INDEXES = (".sbn", ".sbx", ".qix", ".qmd", ".qpj")


def bundled(sources: Sequence[Source]) -> list[Source]:
    """Return each .shp with its companions as one source, and the other files as they are."""
    mains = [it for it in sources if it.name.lower().endswith(".shp")]
    rest = [it for it in sources if not any(_belongs(it.name, main.name) for main in mains)]
    zipped = [_zipped(main.name, [it for it in sources if _belongs(it.name, main.name)]) for main in mains]
    return zipped + rest


def with_companions(path: Path) -> Source:
    """Read the file at a path that the user typed, and for a .shp the companions that lie beside it."""
    source = Source.at(path)
    if path.suffix.lower() != ".shp":
        return source
    beside = [it for it in path.parent.iterdir() if it != path and _belongs(it.name, path.name)]
    return _zipped(source.name, [source, *map(Source.at, beside)])


def _belongs(name: str, main: str) -> bool:
    own = PurePath(name.lower())
    return own.stem == PurePath(main.lower()).stem and own.suffix in (*SHAPEFILE_PARTS, *_INDEXES)


def _zipped(name: str, members: Sequence[Source]) -> Source:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for member, data in dict(members).items():
            archive.writestr(zipfile.ZipInfo(member), data)
    return Source(name, file.getvalue())
