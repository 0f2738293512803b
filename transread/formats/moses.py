"""Moses parallel text: `corpus.en` and `corpus.fr`, line for line."""

from collections.abc import Iterator
from pathlib import Path

from transread.errors import InputError
from transread.formats.companions import Texts, create, moses_texts, parallel_lines
from transread.formats.model import Bitext, Pair, Passage, Settings


def read(path: Path, settings: Settings) -> Bitext:
    files = list(map(Path, settings.texts or ())) or moses_texts(path, settings)
    if len(files) != 2:
        found = ", ".join(file.name for file in files)
        cause = f"it has more than two sides ({found})" if files else "its two sides were not found"
        raise InputError(path, cause, "Name the two files with --texts SOURCE TARGET")
    texts = Texts(*files)

    def pairs() -> Iterator[Pair]:
        for source, target in parallel_lines(texts, settings.encoding):
            yield Pair(Passage.of(source), Passage.of(target))

    return Bitext(pairs, *texts.languages, numbered=True, files=texts)


def write(bitext: Bitext, path: Path, settings: Settings) -> None:
    languages = bitext.source_lang, bitext.target_lang
    labels = languages if all(languages) and len(set(languages)) == 2 else ("src", "tgt")
    stem = path.stem if path.suffix[1:] in labels else path.name
    with create([path.with_name(f"{stem}.{label}") for label in labels], bitext) as (
        source,
        target,
    ):
        for pair in bitext.pairs():
            source.write(f"{pair.source.text}\n")
            target.write(f"{pair.target.text}\n")
