"""The words by which people name things and say whether they work, in five languages."""

from snlp_core.files.step1_source.columns import all_words, vocabulary, words
from snlp_core.files.step3_schema.options import Role

_THINGS = {
    Role.SENSORS: vocabulary(
        "sensor sensoren sensore sensori capteur node knoten nodo mote camera kamera camara cam "
        "probe sonde sonda detector logger sensorliste sensorknoten"
    ),
    Role.TARGETS: vocabulary("target ziel ziele cible objetivo obiettivo obiettivi poi"),
    Role.AREA: vocabulary(
        "area site boundary boundaries outline perimeter fence plot parcel border corner aoi "
        "gebiet grenze umriss flache gelande zaun limite contour perimetre perimetro recinto"
    ),
    Role.CANDIDATES: vocabulary("candidate kandidat kandidaten candidat candidato"),
}
_SINKS = vocabulary("gateway gw sink basestation concentrator hub passerelle pasarela")
_OTHER_THINGS = _SINKS | vocabulary(
    "router repeater relay "
    "photo foto picture image bild bilder note notiz notizen label landmark benchmark readme legend "
    "building gebaude batiment edificio obstacle coverage buffer footprint"
)
_OBSTACLES = vocabulary(
    "obstacle building wall house hedge gebaude mauer mauern wand wande hindernis hindernisse "
    "batiment mur edificio edifici muro obstaculo ostacolo ostacoli"
)
_NOT_TOLD_BY_SHAPE = (Role.SENSORS, Role.TARGETS, Role.CANDIDATES)

WORKING = vocabulary(
    "active activated online on up ok okay good healthy working running operational operating operative "
    "enabled live alive deployed installed commissioned connected existing current service use used "
    "functional functioning normal sleep sleeping asleep standby idle awake "
    "aktiv betrieb installiert funktioniert actif ligne fonctionnel installe "
    "activo activa operativo operativa servicio instalado linea attivo attiva servizio"
)
GONE = vocabulary(
    "retired decommissioned removed dismantled deleted disused abandoned razed demolished scrapped "
    "stillgelegt abgebaut ausgemustert entfernt retirado retirada demonte dismesso rimosso"
)
END = vocabulary(
    "end ende until till to stop expiry removal retirement decommission decommissioning retrieval retrieved "
    "pickup collected bis fin hasta"
)
PRICE_OR_PRIORITY = vocabulary(
    "price cost costs priority weight importance preis kosten prioritat prix precio"
)
NOT_WORKING = GONE | vocabulary(
    "inactive offline off down dead broken faulty fault failed failure defect defective damaged disabled "
    "deactivated disconnected lost stolen missing destroyed closed obsolete old former archived replaced "
    "planned proposed future pending ordered cancelled canceled uninstalled unused construction "
    "inaktiv defekt kaputt geplant ausgefallen deaktiviert "
    "inactif retire prevu planifie projete panne hs defectueux desactive "
    "inactivo inactiva baja averiado previsto planificado desactivado inattivo guasto pianificato"
)
_NEGATIONS = vocabulary("not no non out never nicht ausser hors fuera fuori sin be")
YES = vocabulary("true yes y 1 x t ja j wahr oui si vrai")
NO = vocabulary("false no n 0 f nein falsch non faux")


def thing_named(text: str) -> Role | str | None:
    """Return the role that a text names, or "other", as for a gateway. "Sensor photos" are photos."""
    found = {word.removesuffix(ending) for word in all_words(text) for ending in ("", "s", "es")}
    if found & _OTHER_THINGS or {"base", "station"} <= found:
        return "other"
    order = (Role.CANDIDATES, Role.TARGETS, Role.SENSORS, Role.AREA)
    return next((role for role in order if found & _THINGS[role]), None)


def names_obstacles(text: str) -> bool:
    return bool(_OBSTACLES & {word.removesuffix("s") for word in all_words(text)})


def names_sinks(text: str) -> bool:
    found = {word.removesuffix("s") for word in all_words(text)}
    return bool(found & _SINKS) or {"base", "station"} <= found


def is_another_thing(text: str, role: Role) -> bool:
    """Tell whether a text names what does not play the role. Of points, "site" says only where they are."""
    thing = thing_named(text)
    if role == Role.OBSTACLES:
        return thing is not None and not names_obstacles(text) and "fence" not in all_words(text)
    if role == Role.SINKS:
        return thing not in (None, Role.AREA) and not names_sinks(text)
    if role == Role.AREA:
        return thing == "other"
    return thing == "other" or (thing in _NOT_TOLD_BY_SHAPE and thing != role)


def is_working(text: str) -> bool | None:
    """Tell whether the words say that a sensor works, or return None if they do not tell."""
    found = set(words(text))
    is_negated = bool(found & _NEGATIONS)
    if found & NOT_WORKING:
        return None if is_negated or found & WORKING else False
    return not is_negated if found & WORKING else None
