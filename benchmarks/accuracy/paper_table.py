"""Each paper's method, as built here, beside the paper's own figure."""

from collections.abc import Iterator

from benchmarks.accuracy.lookup import Lookup, Table

_THESIS_TRAINING = (
    "Trained on the training sets and the bitext itself, where the thesis has 23 other books. "
    "Our false examples include near misses."
)
# Method: the thesis's link F on the seven books and on Verne, and why ours differs.
_SENTENCE_METHODS = {
    "gale-church": ("none; hunalign has 68.9; 76.3", "Lengths alone; hunalign also learns words."),
    "moore": (
        "74.9; 73.6",
        "Moore's program gives only sure 1:1 links. Ours gives every link, and smooths and "
        "relearns its word model.",
    ),
    "maxent-greedy": ("78.3; 76.3", f"{_THESIS_TRAINING} Anchors are taken at 0.9."),
    "maxent-dp": ("81.5; 66.5", "As above."),
    "crf2d": (
        "74.0; 73.3",
        "The thesis's training books, but other anchors, and word statistics from less text.",
    ),
}
_SENTENCE_MEASURE = "Link F: seven books; Verne"
_HANSARDS = "AER, Hansards test"


def papers(at: Lookup) -> Table:
    header = ["Method", "Measure", "Ours", "Paper", "Why they differ"]
    return [header, *_sentences(at), *_words(at), *_sources(at), *_phrases(at), *_engine(at)]


def _sentences(at: Lookup) -> Iterator[list[str]]:
    for method, (paper, reason) in _SENTENCE_METHODS.items():
        ours = "; ".join(at(f"sentence-methods/{method}/{x}/link") for x in ("books", "verne"))
        yield [f"`{method}`", _SENTENCE_MEASURE, ours, paper, reason]


def _words(at: Lookup) -> Iterator[list[str]]:
    reasons = {
        "ibm1": "The thesis describes these models and gives no AER. Ours train both directions "
        "to agree, on the unannotated pairs, and decode by posteriors.",
        "ibm2": "As above, with a diagonal prior.",
        "hmm": "As above.",
        "anymalign": "The paper extracts phrases, and makes no links.",
    }
    for method, reason in reasons.items():
        yield [f"`{method}`", _HANSARDS, at(f"word-methods/{method}/aer"), "none", reason]
    yield [
        "`lexicon` (Anymalign)",
        "Mean probability of FreeDict's translations, %: Anymalign; IBM 1",
        f"{at('lexicon/anymalign')}; {at('lexicon/ibm1')}",
        "56; 47 (MGIZA++)",
        f"{at('lexicon/pairs', ',')} pairs from novels against 100,000 from Europarl, and FreeDict "
        "lists no inflected forms. The lead lies in sharper probabilities: the likeliest "
        f"translation is right for {at('lexicon/anymalign top')}% of words with Anymalign, and "
        f"{at('lexicon/ibm1 top')}% with IBM 1.",
    ]


def _sources(at: Lookup) -> Iterator[list[str]]:
    rows = (
        (
            "pressure",
            "32.8",
            "The paper has English-Spanish text with fewer possible links, and three translation "
            "engines. Our dictionaries are looked up by lemma, and Apertium goes through Spanish.",
        ),
        (
            "parametric",
            "26.7",
            "As above. Ours adds 11 features of context to the paper's 25, which alone did not "
            "beat `pressure` on the training sets.",
        ),
    )
    for method, paper, reason in rows:
        mixes = ("freedict", "apertium", "both")
        ours = "; ".join(at(f"sources/hansards-en-fr {method} {mix}") for mix in mixes)
        yield [f"`{method}`", f"{_HANSARDS}: FreeDict; Apertium; both", ours, paper, reason]


def _phrases(at: Lookup) -> Iterator[list[str]]:
    yield [
        "`phrases`",
        "Precision; recall, on the two test stories",
        f"{at('phrases/precision')}; {at('phrases/recall')}",
        "95.8; 28.3",
        "256 untagged training pairs from stories, against 1,000 tagged English-Swedish ones from "
        "Europarl. Short phrases far from the diagonal are dropped.",
    ]
    for join, paper in (("grow-diag", "26.6 → 23.9"), ("intersection", "28.7 → 24.4")):
        yield [
            "`phrases --merge-with hmm`",
            f"AER before → after merging, {join}",
            f"{at(f'phrases/hmm {join} aer')} → {at(f'phrases/hmm {join} merged aer')}",
            paper,
            "Our HMM leaves less to mend than GIZA++ on 5,000 pairs.",
        ]


def _engine(at: Lookup) -> Iterator[list[str]]:
    yield [
        "`offline` sentences",
        _SENTENCE_MEASURE,
        "; ".join(at(f"sentences-offline/{x}/link") for x in ("books", "verne")),
        "81.5; 76.3 (the thesis's best)",
        "Our own combination of these methods.",
    ]
    yield [
        "`offline` words",
        _HANSARDS,
        at("words-offline/hansards/aer"),
        f"{at('eflomal/intersection/hansards/aer')} (eflomal, run here)",
        "Both have the same text, but our link scorer is also trained on the annotated training "
        "sets, and eflomal sees no links.",
    ]
    yield [
        "`build --engine offline`",
        "*Madame Bovary* paired, %: English; French",
        f"{at('bovary-offline/en')}; {at('bovary-offline/fr')}",
        "none",
        "The rest includes each book's licence.",
    ]
