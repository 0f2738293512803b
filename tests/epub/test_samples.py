import runpy

import pytest

from tests.epubs import SAMPLES


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_samples_are_what_their_sources_make(language):
    make_sample = runpy.run_path(str(SAMPLES / "make_samples.py"))["make_sample"]
    assert make_sample(language) == (SAMPLES / f"book_{language}.epub").read_bytes()
