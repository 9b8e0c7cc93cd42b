"""What each version of the scenario format added, and the migrations between them."""

from collections.abc import Mapping

from snlp_core.files.stored.versions import Document

# The keys that mean something from version 2 on.
_NEW_IN_2 = ("share", "backdrop", "watchers", "obstacles", "dimensions", "levels", "radio")
_NEW_FOR_SENSORS_IN_2 = ("range", "heading", "view", "z")
# And from version 3 on. Older files may have them as their own, which were kept on saving.
_NEW_IN_3 = ("hardware", "costs")
_NEW_FOR_SENSORS_IN_3 = ("sleep", "full_battery", "awake_mA")
_OWN_NAMES = {key: f"{key} (own key)" for key in _NEW_IN_3 + _NEW_FOR_SENSORS_IN_3}


def version_1_to_2(document: Document, notes: list[str]) -> Document:
    """Drop the keys that version 2 gave a meaning, so that they do not gain it on saving."""
    dropped = set(document) & set(_NEW_IN_2)
    migrated = {key: value for key, value in document.items() if key not in dropped}
    sensors = document.get("sensors")
    if isinstance(sensors, list) and all(isinstance(sensor, dict) for sensor in sensors):
        of_sensors = set().union(*sensors) & set(_NEW_FOR_SENSORS_IN_2)
        dropped |= of_sensors
        migrated["sensors"] = [
            {key: value for key, value in sensor.items() if key not in of_sensors} for sensor in sensors
        ]
    if dropped:
        notes.append(f"These keys are not part of version 1 and were ignored: {', '.join(sorted(dropped))}.")
    return migrated


def version_2_to_3(document: Document, notes: list[str]) -> Document:
    """Rename the file's own keys that version 3 gave a meaning, so that they stay and do not gain it."""
    of_scenario = {key: _OWN_NAMES[key] for key in _NEW_IN_3}
    of_sensors = {key: _OWN_NAMES[key] for key in _NEW_FOR_SENSORS_IN_3}
    if found := [key for key in _NEW_IN_3 if key in document]:
        notes.append(f'These keys have a meaning only with "version": 3: {", ".join(found)}.')
    return _renamed(document, of_scenario, of_sensors)


def with_own_keys_restored(document: Document) -> Document:
    """Give a document below version 3 back the keys that `version_2_to_3` renamed."""
    former = {own: key for key, own in _OWN_NAMES.items()}
    return _renamed(document, former, former)


def _renamed(document: Document, of_scenario: Mapping[str, str], of_sensors: Mapping[str, str]) -> Document:
    renamed = {of_scenario.get(key, key): value for key, value in document.items()}
    if isinstance(sensors := renamed.get("sensors"), list):
        renamed["sensors"] = [
            {of_sensors.get(key, key): value for key, value in sensor.items()}
            if isinstance(sensor, dict) and not of_sensors.keys().isdisjoint(sensor)
            else sensor
            for sensor in sensors
        ]
    return renamed
