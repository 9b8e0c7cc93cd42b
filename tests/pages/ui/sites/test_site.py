"""A site's history, and its stored form."""

import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pages.ui.sites.library import Library
from pages.ui.sites.site import Patch, Site
from pages.ui.sites.site_text import read_site, site_text
from pages.ui.sites.version import Version
from pages.ui.sites.version_text import read_version, version_text
from snlp_core import InputError, limits, solve, verify
from snlp_core.files.stored.lesson import is_adjusted_sample
from snlp_core.files.stored.packing import packed
from snlp_core.files.stored.samples import SAMPLES, load_sample
from tests.pictures import hall, noise

THREE = load_sample("three-sensors")


def reloaded(site):
    picture = site.version.picture
    text = site_text(site) + (f"~{picture.data_url}" if picture else "")
    return read_site({"id": site.id, "revision": site.revision, "text": text})


def kept(scenario):
    library = Library()
    library.open = library.add(Version(scenario))
    return library


def change(library, **changes):
    version = library.open.version
    library.change(library.open, "Change", version.with_scenario(replace(version.scenario, **changes)))


@given(st.text("ab", max_size=8), st.text("ab", max_size=8))
def test_a_patch_turns_one_text_into_the_other(old, new):
    assert Patch.between(old, new).applied_to(old) == new


@pytest.mark.parametrize("key", SAMPLES)
def test_every_sample_is_stored_to_the_last_digit_and_a_link_can_still_name_it(key):
    scenario = replace(load_sample(key), name="Mine", range=7.0)
    read = read_version(version_text(Version(scenario)), None).scenario
    assert read.fingerprint == scenario.fingerprint
    assert is_adjusted_sample(read, key)


def test_battery_lives_stay_so_after_a_reload():
    assert read_version(version_text(Version(load_sample("montreal"))), None).scenario.counts_battery_lives


def test_a_promise_on_a_real_map_passes_the_verifier_after_a_reload():
    scenario = load_sample("montreal")
    promise = solve(scenario, "exact")
    version = reloaded(Library().add(Version(scenario, promise=promise))).version
    assert (version.promise.lifetime, version.promise.on) == (promise.lifetime, promise.on)
    assert verify(version.scenario, version.promise).valid


def test_a_promise_outlasts_a_rename_and_not_another_range():
    version = Version(THREE, promise=solve(THREE, "exact"), added={"s3": "mast"})
    assert version.with_scenario(replace(THREE, name="Mine", time_unit="days")).promise is version.promise
    wider = version.with_scenario(replace(THREE, range=2.0))
    assert (wider.promise, wider.added) == (None, {"s3": "mast"})


def test_undo_goes_back_as_far_as_the_limit_also_after_a_reload():
    library = kept(THREE)
    for number in range(1, limits.APP_UNDO_STEPS + 6):
        change(library, range=1.0 + number)
    site = reloaded(library.open)
    while site.past:
        site = site.undone()
    assert site.version.scenario.range == 6


def test_a_removed_backdrop_comes_back_but_takes_no_room_in_the_storage():
    library = kept(hall(noise(200, 100)))
    change(library, backdrop=None)
    change(library, range=20.0)
    assert library.open.undone().undone().version.picture == hall(noise(200, 100)).backdrop.picture
    assert len(site_text(library.open)) < 1000
    assert len(reloaded(library.open).past) == 1


def test_sites_of_one_name_are_told_apart_from_each_other_and_from_the_samples():
    library = Library()
    for reach, name in enumerate(["Orchard", "Orchard", "", "Orchard (2)"], 1):
        library.add(Version(replace(THREE, name=name, range=float(reach))))
    assert list(library.names().values()) == ["Orchard (2) (2)", "Untitled", "Orchard (3)", "Orchard (2)"]


@pytest.mark.parametrize(
    ("flaw", "complaint"),
    [
        ({"slot": -1}, "slot is -1"),
        ({"backdrop": [[0, 0], [1, 0]]}, "no picture"),
        ({"projection": {"crs": "nowhere", "longitude": 0, "latitude": 0}}, "Unknown coordinate system"),
        ({"promise": {}}, "not a snlp-result file"),
        ({"version": 2}, "newer than this program reads"),
    ],
)
def test_a_damaged_site_is_refused_by_name(flaw, complaint):
    site = Library().add(Version(THREE))
    with pytest.raises(InputError, match=complaint):
        reloaded(replace(site, text=json.dumps(json.loads(site.text) | flaw)))


def test_a_site_of_a_newer_release_is_refused_by_name():
    with pytest.raises(InputError, match="version 2, which is newer"):
        read_site({"id": "1", "revision": "abc", "text": packed({"format": "snlp-site", "version": 2})})


def test_a_sample_is_never_changed_and_each_copy_has_a_name_of_its_own():
    library = Library()
    for reach in (2.0, 3.0):
        library.open = Site.sample("three-sensors")
        change(library, range=reach)
    assert list(library.names().values()) == ["Three sensors copy 2", "Three sensors copy"]
    assert load_sample("three-sensors").range == 1
