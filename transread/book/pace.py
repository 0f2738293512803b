"""The time that a build still needs."""

import time
from collections.abc import Callable

from transread.book.staging import Progress


class Pace:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._first = Progress("")
        self._since = 0.0
        self._moving = False

    def seconds_left(self, progress: Progress) -> float | None:
        """For this stage, at the rate since its first step, which also pays for starting up."""
        first = self._first
        same_stage = (progress.stage, progress.total) == (first.stage, first.total)
        if not same_stage or not self._moving:
            self._moving = same_stage and progress.done > first.done
            self._first, self._since = progress, self._clock()
            return None
        if progress.done <= first.done:
            return None
        rate = (self._clock() - self._since) / (progress.done - first.done)
        return rate * (progress.total - progress.done)
