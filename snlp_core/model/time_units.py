"""The units of time that batteries and timetables know, however they are spelt."""

import unicodedata
from functools import lru_cache

SECONDS = {
    "seconds": 1.0,
    "minutes": 60.0,
    "hours": 3600.0,
    "days": 86_400.0,
    "weeks": 7 * 86_400.0,
    "months": 365.25 * 86_400 / 12,
    "years": 365.25 * 86_400,
}
AVERAGED = ("months", "years")
"""These have no fixed length."""

_SPELLINGS = {
    "seconds": "s sec secs second seconds sek sekunde sekunden seconde secondes segundo segundos secondi",
    "minutes": "min mins minute minutes minuten minuto minutos minuti",
    "hours": "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur",
    "days": "d day days tag tage tagen jour jours dia dias giorno giorni dag dagen",
    "weeks": "w wk wks week weeks woche wochen semaine semaines semana semanas settimana settimane",
    "months": "mo mos mth mths month months monat monate monaten mois mes meses mese mesi",
    "years": "y yr yrs year years jahr jahre jahren an ans ano anos anno anni",
}
_UNIT_OF = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


@lru_cache(maxsize=256)
def time_unit_named(name: str) -> str | None:
    """Return the key of `SECONDS` that the name spells, or None."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return _UNIT_OF.get(plain.strip().lower().removesuffix("."))
