"""With a real Apertium: Debian's apertium-eng-spa."""

import shutil
import subprocess

import pytest

from tests.sources.makers import write
from transread.errors import InputError
from transread.sources import apertium, open_sources


@pytest.fixture
def launches(monkeypatch):
    commands, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda c, **k: commands.append(c) or run(c, **k))
    return commands


def spanish(phrases, spec="apertium:eng-spa"):
    return open_sources([spec], "en", "es").translate(phrases)


@pytest.mark.parametrize("spec", ["apertium:eng-spa", "apertium:spa-eng", "apertium:en-es"])
def test_a_pair_is_turned_to_fit_the_languages(spec):
    assert spanish(["the white house"], spec) == {"the white house": {"la casa blanca"}}


def test_without_languages_the_pair_is_read_as_named():
    sources = open_sources(["apertium:eng-spa"])
    assert sources.translate(["el perro"], backward=True) == {"el perro": {"the dog"}}


def test_a_route_through_another_language():
    found = open_sources(["apertium:eng-spa-eng"]).translate(["the white house"])
    assert found == {"the white house": {"the white house"}}


def test_phrases_of_a_batch_do_not_disturb_each_other():
    found = spanish(["the white", "house", "a [b] ^c$ \\ <d> @/{e}\0\n", "[\n]", "of the", "dog"])
    assert [found[phrase] for phrase in ("house", "of the", "dog")] == [
        {"casa"},
        {"del"},
        {"perro"},
    ]
    assert found["[\n]"] == {"[ ]"}


def test_queries_are_batched_and_cached(launches):
    first = spanish(["dog", "cat", "the house"])
    assert len(launches) == 1
    assert spanish(["the house", "cat", "dog"]) == first
    assert len(launches) == 1


def test_many_queries_make_several_batches(launches, monkeypatch):
    monkeypatch.setattr(apertium, "_BATCH", 2)
    assert spanish(["dog", "cat", "house"]) == {
        "dog": {"perro"},
        "cat": {"gato"},
        "house": {"casa"},
    }
    assert len(launches) == 2


def test_a_damaged_cache_only_costs_a_notice(query_cache, caplog):
    spanish(["dog"])
    write(next(query_cache.rglob("*.sqlite")), "not a database, though long enough" * 50)
    assert spanish(["dog"]) == {"dog": {"perro"}}
    assert "answers are not cached" in caplog.text


def test_a_missing_pair_lists_the_installed_ones():
    with pytest.raises(InputError, match=r"no such language pair .*eng-spa"):
        open_sources(["apertium:eng-xho"])


def test_a_missing_engine(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(InputError, match="Apertium is not installed"):
        open_sources(["apertium:eng-spa"])


@pytest.mark.parametrize("pipeline", ["lt-proc '/absent/eng-spa.bin'", "sed -n ''"])
def test_a_failing_pair(tmp_path, monkeypatch, pipeline):
    (tmp_path / "modes").mkdir()
    write(tmp_path / "modes" / "eng-spa.mode", f"{pipeline}\n")
    monkeypatch.setenv("APERTIUM_DATADIR", str(tmp_path))
    with pytest.raises(InputError, match=r"apertium:eng-spa: .*(failed|answered 0 of 1)"):
        spanish(["dog"])
