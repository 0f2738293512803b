"""ROC, reliability and alignment-path plots, as PNG files."""

from __future__ import annotations

import logging
import re
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from transread.errors import InputError
from transread.evaluate import certainty, metrics
from transread.evaluate.metrics import Document, Sides
from transread.evaluate.report import has_certainties
from transread.files import atomic_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_log = logging.getLogger(__name__)

# Told apart with any kind of colour vision.
_BLUE, _ORANGE, _GREY = "#0072b2", "#d55e00", "#b0b0b0"


def prepare(folder: Path) -> None:
    """Fail now, and not after a long alignment, if plots cannot be written."""
    if find_spec("matplotlib") is None:
        remedy = "Install transread's `plot` extra, or run `pip install matplotlib`"
        raise InputError(folder, "drawing plots needs matplotlib", remedy)
    if folder.is_file():
        raise InputError(folder, "this is a file", "Name a folder for the plots")
    folder.mkdir(parents=True, exist_ok=True)


def draw_certainty(folder: Path, scores: Sequence[float], right: Sequence[bool]) -> list[Path]:
    """`roc.png` and `reliability.png`, as far as the links allow."""
    if not has_certainties(scores):
        _log.warning("the links carry no certainties, so there is no ROC or reliability plot")
        return []
    figures = certainty.score_certainty(scores, right)
    written = []
    if points := certainty.roc_points(certainty.threshold_curve(scores, right)):
        written.append(_save(_roc(*points, figures), folder / "roc.png"))
    else:
        _log.warning("a ROC plot needs both right and wrong links")
    if bins := certainty.reliability_bins(scores, right):
        written.append(_save(_reliability(bins, figures), folder / "reliability.png"))
    else:
        _log.warning("a reliability plot needs certainties between 0 and 1")
    return written


def draw_paths(folder: Path, documents: Mapping[str, Document]) -> list[Path]:
    """`path.png`, or with several documents `path-1-NAME.png` and so on."""
    written = []
    for number, (name, document) in enumerate(documents.items(), 1):
        label = re.sub(r"\W+", "-", Path(name).stem).strip("-")
        file = f"path-{number}-{label}.png" if len(documents) > 1 else "path.png"
        written.append(_save(_path(name, document), folder / file))
    return written


def _roc(false: np.ndarray, true: np.ndarray, figures: certainty.CertaintyScores) -> Figure:
    figure = _figure(5.5, 5.5)
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], "--", color=_GREY, label="chance")
    axes.plot(false, true, color=_BLUE, label=f"certainty (AUC {figures.auc:.3f})")
    axes.set(title=f"ROC curve of {figures.links:,} links", aspect="equal")
    axes.set(xlabel="Share of the wrong links kept", ylabel="Share of the right links kept")
    axes.legend(loc="lower right")
    return figure


def _reliability(bins: certainty.Bins, figures: certainty.CertaintyScores) -> Figure:
    figure = _figure(5.5, 6.5)
    axes, counts = figure.subplots(2, sharex=True, height_ratios=(4, 1))
    axes.plot([0, 1], [0, 1], "--", color=_GREY, label="perfect calibration")
    label = f"certainty (error {figures.ece:.3f})"
    axes.plot(bins.certainty, bins.accuracy, "o-", color=_BLUE, label=label)
    axes.set(title=f"Reliability of {figures.links:,} links", ylabel="Share that are right")
    axes.legend(loc="lower right")
    tenths = np.minimum(np.floor(bins.certainty * 10 + 1e-9), 9) / 10 + 0.05
    counts.bar_label(counts.bar(tenths, bins.size, 0.09, color=_GREY), fmt="{:,.0f}", fontsize=8)
    counts.set(xlabel="Certainty", ylabel="Links", ylim=(0, 1.3 * bins.size.max()), yticks=[])
    return figure


def _path(name: str, document: Document) -> Figure:
    gold, made = (list(metrics.distinct_links(links)) for links in document)
    reference, test = _places(gold), _places(made)
    known = set(gold)
    wrong = np.array([link not in known for link in made], bool)
    slope = (reference[:, 1].max() + 1) / (reference[:, 0].max() + 1)
    figure = _figure(9, 7)
    whole, close = figure.subplots(2, sharex=True)
    # In a whole book an error of one sentence is less than a pixel; the lower plot magnifies it.
    for axes, shear in ((whole, 0.0), (close, slope)):
        for places, style, color, size, label in (
            (reference, "-", _GREY, 0, "reference"),
            (test[~wrong], ".", _BLUE, 2.5, f"right ({np.sum(~wrong):,})"),
            (test[wrong], "x", _ORANGE, 5, f"wrong ({np.sum(wrong):,})"),
        ):
            x, y = places.T
            axes.plot(x, y - shear * x, style, color=color, ms=size, lw=3, label=label)
    whole.set_title(f"Alignment path: {name}", parse_math=False)
    whole.set_ylabel("Target sentence")
    whole.legend(loc="lower right", markerscale=1.5)
    close.set(xlabel="Source sentence", ylabel="Sentences above the diagonal")
    return figure


def _places(links: Sequence[Sides]) -> np.ndarray:
    """The middle of each link. A null link lies just after the other side's latest sentence."""
    places, latest = [], [-1, -1]
    for link in links:
        places.append([np.mean(link[k]) if link[k] else latest[k] + 0.5 for k in (0, 1)])
        latest = [link[k][-1] if link[k] else latest[k] for k in (0, 1)]
    return np.array(places).reshape(-1, 2)


def _figure(width: float, height: float) -> Figure:
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def _save(figure: Figure, path: Path) -> Path:
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    with atomic_write(path) as stream:
        figure.savefig(stream, format="png")
    return path
