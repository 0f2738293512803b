"""The best sentence alignment that the two texts alone can give."""

from collections.abc import Sequence

from transread.align.model import Options, SentenceLink
from transread.align.sentences import frame
from transread.align.sentences.offline.passes import align_in_passes
from transread.text.model import Sentence


def align(
    source: Sequence[Sentence], target: Sequence[Sentence], options: Options
) -> list[SentenceLink]:
    return frame.run(align_in_passes, source, target, options)
