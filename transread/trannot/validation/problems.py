"""What validation finds."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Severity = Literal["error", "warning"]


class Problem(NamedTuple):
    line: int
    message: str
    severity: Severity = "error"


@dataclass
class Report:
    problems: list[Problem] = field(default_factory=list)  # in line order
    notes: list[str] = field(default_factory=list)  # what was recognised, or could not be checked
    links: int = 0
    annotations: int = 0

    def count(self, severity: Severity) -> int:
        return sum(problem.severity == severity for problem in self.problems)

    @property
    def valid(self) -> bool:
        return not self.count("error")
