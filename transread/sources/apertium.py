"""A local Apertium, the rule-based translation engine."""

import os
import re
import shutil
import subprocess
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from hashlib import sha256
from itertools import pairwise
from pathlib import Path

from transread.errors import InputError
from transread.sources.cache import QueryCache
from transread.sources.phrases import key_of
from transread.sources.table import Languages
from transread.text.language import normalize_language

_BATCH = 5000  # phrases; starting the engine costs as much as 700
_TIMEOUT = 900  # seconds a batch, which needs about 3
_RESERVED = re.compile(r"([][\\^$/<>@{}])")
_CONTROL = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\uffff]")
_INSIDE_WORD = re.compile(r"(?<=\w) ?(['-]) ?(?=\w)")
# A full stop keeps rules from reaching into the next phrase. Brackets pass through unchanged.
_END = "[][\n]"


class Apertium:
    """One direction of translation, through one mode or a chain of them."""

    def __init__(self, name: str, modes: Sequence[Path], languages: Languages) -> None:
        self.name, self.modes, self.languages = name, modes, languages

    def translate(self, phrases: Collection[str], threads: int | None = None) -> dict[str, str]:
        """The key of each phrase's translation. Only phrases never asked before reach Apertium."""
        with QueryCache(self._fingerprint) as cache:
            answers = cache.get(phrases)
            new = sorted(phrase for phrase in phrases if phrase not in answers)
            batches = [new[start : start + _BATCH] for start in range(0, len(new), _BATCH)]
            # Each is a pipeline of ten programs, which keeps about two cores busy.
            pool = ThreadPoolExecutor(max((threads or os.cpu_count() or 1) // 2, 1))
            try:
                for found in pool.map(self._translate_batch, batches):
                    cache.put(found)
                    answers |= found
            finally:
                pool.shutdown(cancel_futures=True)
        return answers

    def _translate_batch(self, phrases: list[str]) -> dict[str, str]:
        texts = [_INSIDE_WORD.sub(r"\1", phrase.replace("’", "'")) for phrase in phrases]
        for mode in self.modes:
            command = ["apertium", "-d", str(mode.parent.parent), "-u", "-f", "none", mode.stem]
            texts = run_stream(self.name, [command], [escape(text) for text in texts])
            texts = [re.sub(r"\\(.)", r"\1", text).rstrip().removesuffix(".") for text in texts]
        return dict(zip(phrases, map(key_of, texts), strict=True))

    @cached_property
    def _fingerprint(self) -> str:
        """Changes when the language data is upgraded or rebuilt."""
        facts = []
        for mode in self.modes:
            pipeline = mode.read_text(encoding="utf-8")
            files = [Path(name) for name in re.findall("'([^']+)'", pipeline)]
            facts += [pipeline, *(str(file.stat().st_mtime_ns) for file in files if file.is_file())]
        return sha256("\n".join(facts).encode()).hexdigest()[:24]


def open_apertium(pair: str) -> list[Apertium]:
    """The installed directions of `eng-spa`, or of `eng-spa-fra`, which goes through Spanish."""
    name = f"apertium:{pair}"
    if not shutil.which("apertium"):
        remedy = "Install it with a language pair (on Debian: apt install apertium-eng-spa)"
        raise InputError(name, "Apertium is not installed", remedy)
    modes = installed_modes()
    codes = pair.split("-")
    engines = []
    for route in (codes, codes[::-1]) if len(codes) > 1 else ():
        chain = [_mode_for(modes, *step) for step in pairwise(route)]
        if all(chain):
            languages = _language(route[0]), _language(route[-1])
            engines.append(Apertium(name, [mode for mode in chain if mode], languages))
    if not engines:
        cause = f"no such language pair is installed (found: {', '.join(modes) or 'none'})"
        raise InputError(name, cause, "Name one of those, or install the pair")
    return engines


def installed_modes() -> dict[str, Path]:
    """The files that say which programs translate each pair, such as `eng-spa`."""
    program = shutil.which("apertium")
    if not program:
        return {}
    folder = os.environ.get("APERTIUM_DATADIR")
    prefixes = Path(program).resolve().parent.parent, Path(program).parent.parent
    folders = [Path(folder)] if folder else [prefix / "share" / "apertium" for prefix in prefixes]
    modes = sorted(mode for each in folders for mode in each.glob("modes/*.mode"))
    return {mode.stem: mode for mode in modes if mode.stem.count("-") == 1}


def escape(text: str) -> str:
    """The text in Apertium's stream format."""
    return _RESERVED.sub(r"\\\1", _CONTROL.sub(" ", text))


def run_stream(name: str, commands: Sequence[Sequence[str]], texts: Sequence[str]) -> list[str]:
    """What a pipeline of Apertium's programs makes of each escaped text and its added full stop."""
    remedy = "Check that Apertium and this language pair work from the command line"
    stream = "".join(f"{text} .{_END}" for text in texts).encode()
    for program, *arguments in commands:
        try:
            done = subprocess.run(
                [shutil.which(program) or program, *arguments],
                input=stream,
                capture_output=True,
                timeout=_TIMEOUT,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise InputError(name, f"{program} did not start, or did not end", remedy) from error
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip().partition("\n")[0][:200]
            cause = f"{program} failed ({said.rstrip('.') or f'status {done.returncode}'})"
            raise InputError(name, cause, remedy)
        stream = done.stdout
    answers = stream.decode(errors="replace").split("[\n]")[:-1]
    if len(answers) != len(texts):
        raise InputError(name, f"Apertium answered {len(answers)} of {len(texts)} queries", remedy)
    return [answer.removesuffix("[]") for answer in answers]


def mode_languages(mode: str) -> Languages:
    first, second = mode.split("-")
    return _language(first), _language(second)


def _mode_for(modes: dict[str, Path], first: str, second: str) -> Path | None:
    """Older pairs have two-letter codes, so `spa-fra` also names `es-fr`."""
    wanted = _language(first), _language(second)
    similar = (path for mode, path in modes.items() if mode_languages(mode) == wanted)
    return modes.get(f"{first}-{second}") or next(similar, None)


def _language(code: str) -> str | None:
    return normalize_language(code.partition("_")[0]) or code
