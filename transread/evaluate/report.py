"""Every score of an alignment, as plain data and as a table."""

from collections.abc import Mapping, Sequence
from typing import Any

from transread import __version__
from transread.align.model import TokenPair, WordLink
from transread.evaluate import metrics
from transread.evaluate.certainty import CONFIDENT, score_certainty
from transread.evaluate.metrics import Document, Tally

Report = dict[str, Any]
WordDocument = tuple[Sequence[TokenPair], Sequence[Sequence[WordLink]]]

FORMAT_VERSION = 1

_SENTENCE_MEASURES = {
    "link": "Links",
    "sentence": "Sentence pairs",
    "strict": "Strict",
    "lax": "Lax",
    "null": "Null links",
}
_COLUMNS = ("Precision", "Recall", "F", "Reference", "Test")


def sentence_report(documents: Mapping[str, Document], signature: Mapping[str, Any]) -> Report:
    """`signature` says what made the links, where that is known."""
    scores = metrics.score_sentences(documents.values())
    return {
        **_header("sentences", signature),
        **{name: _figures(getattr(scores, name)) for name in _SENTENCE_MEASURES},
        "link_mean": round(scores.link_mean, 2),
        "types": {f"{m}:{n}": _figures(tally) for (m, n), tally in scores.types.items()},
        "documents": {
            name: _figures(metrics.score_sentences([document]).link)
            for name, document in documents.items()
        },
        "certainty": _certainty(*metrics.judge_sentences(documents.values())),
    }


def word_report(documents: Mapping[str, WordDocument], signature: Mapping[str, Any]) -> Report:
    pooled = pool_words(documents)
    return {
        **_header("words", signature),
        **_word_figures(metrics.score_words(*pooled)),
        "documents": {
            name: _word_figures(metrics.score_words(*document))
            for name, document in documents.items()
        },
        "certainty": _certainty(*metrics.judge_words(*pooled)),
    }


def pool_words(documents: Mapping[str, WordDocument]) -> WordDocument:
    pairs = [pair for reference, _ in documents.values() for pair in reference]
    return pairs, [links for _, test in documents.values() for links in test]


def has_certainties(certainties: Sequence[float]) -> bool:
    """A link that is given no certainty has 1."""
    return any(value != 1 for value in certainties)


def format_report(report: Report) -> str:
    several = len(report["documents"]) > 1
    documents = [_row(name, figures) for name, figures in report["documents"].items()]
    tables: list[list[Sequence[str]]]
    if report["level"] == "sentences":
        measures = [_row(title, report[name]) for name, title in _SENTENCE_MEASURES.items()]
        types = [_row(shape, figures) for shape, figures in report["types"].items()]
        tables = [[("Measure", *_COLUMNS), *measures], [("Link type", *_COLUMNS), *types]]
        if several:
            mean = ("Mean", "", "", f"{report['link_mean']:.1f}", "", "")
            tables.append([("Document", *_COLUMNS), *documents, mean])
    else:
        header = ("Document", "AER", "Precision", "Recall", "F", "Sure", "Test")
        tables = [[header, *documents, *([_row("All", report)] if several else [])]]
    if report["certainty"]:
        tables.append(_certainty_rows(report["certainty"]))
    signature = ", ".join(
        f"{name} {report[name]}"
        for name in ("transread", "method", "quality", "sources", "weights")
        if report.get(name)
    )
    models = [f"{name}@{revision}" for name, revision in report.get("models", {}).items()]
    return "\n\n".join([*_lay_out(tables), "\n".join([signature, *models])])


def _header(level: str, signature: Mapping[str, Any]) -> Report:
    return {"format_version": FORMAT_VERSION, "transread": __version__, "level": level, **signature}


def _figures(tally: Tally) -> Report:
    rates = {name: round(getattr(tally, name), 2) for name in ("precision", "recall", "f")}
    return {**rates, "reference": tally.wanted, "test": tally.proposed}


def _word_figures(tally: Tally) -> Report:
    return {"aer": round(tally.aer, 2), **_figures(tally)}


def _certainty(certainties: Sequence[float], right: Sequence[bool]) -> Report | None:
    if not has_certainties(certainties):
        return None
    figures = score_certainty(certainties, right)._asdict()
    return {
        name: value if value is None or name == "best_threshold" else round(value, 4)
        for name, value in figures.items()
    }


def _row(title: str, figures: Report) -> Sequence[str]:
    rates = [f"{figures[key]:.1f}" for key in ("aer", "precision", "recall", "f") if key in figures]
    return (title, *rates, f"{figures['reference']:,}", f"{figures['test']:,}")


def _certainty_rows(figures: Report) -> list[Sequence[str]]:
    rows = (
        ("ROC AUC", "auc", ".3f"),
        ("Best F", "best_f", ".3f"),
        ("  at threshold", "best_threshold", ".3g"),
        ("Calibration error", "ece", ".3f"),
        (f"Links of {CONFIDENT} or more", "confident_share", ".1%"),
        ("  of which right", "confident_precision", ".1%"),
    )
    return [
        ("Certainty", ""),
        *(
            (title, "n/a" if figures[name] is None else format(figures[name], form))
            for title, name, form in rows
        ),
    ]


def _lay_out(tables: Sequence[Sequence[Sequence[str]]]) -> list[str]:
    width = max(len(row[0]) for table in tables for row in table)
    return [
        "\n".join(
            (row[0].ljust(width) + "".join(f" {cell:>10}" for cell in row[1:])).rstrip()
            for row in table
        )
        for table in tables
    ]
