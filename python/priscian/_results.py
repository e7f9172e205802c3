"""What a tagger returns. Later releases may add fields, so these classes are not for you to construct."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field


@dataclass(slots=True)
class Analysis:
    lemma: str
    index: str | None
    """LASLA's homograph index: 1 to 5, N for a name, A for an adjective from a name."""
    upos: str
    xpos: str
    feats: str
    """As in CoNLL-U, such as `Case=Nom|Number=Sing`; empty if there are none."""

    @property
    def features(self) -> dict[str, str]:
        return dict(item.split("=", 1) for item in self.feats.split("|") if item)


@dataclass(slots=True)
class Candidate(Analysis):
    probability: float
    source: str
    division: str | None
    """Set for a reading that divides the token otherwise, as in `quo+que`."""


@dataclass(slots=True)
class Word(Analysis):
    form: str
    token: str
    """What it is part of: `populusque`, for both `populus` and `que`."""
    start: int | None
    end: int | None
    """`text[start:end]` is the word in the text given to `tag`."""
    confidence: float
    """The probability that the analysis is right, gender aside."""
    margin: float | None
    source: str
    new_lemma: bool
    citation: str | None
    lila: str | None
    _candidates: Callable[[int], list[Candidate]] = field(repr=False, compare=False)
    _place: int = field(repr=False, compare=False)

    @property
    def candidates(self) -> list[Candidate]:
        """Every reading, likeliest first. The first use in a document tags it again, keeping them all."""
        return self._candidates(self._place)


@dataclass(slots=True)
class Sentence:
    text: str
    words: list[Word]

    def __iter__(self) -> Iterator[Word]:
        return iter(self.words)

    def __len__(self) -> int:
        return len(self.words)


@dataclass(slots=True)
class Reading(Analysis):
    """One reading of a word out of context."""

    description: str
    segments: tuple[str, ...]
    entry: str
    """The lemma with its principal parts."""
    paradigm: str | None
    translation: str | None
    lexicons: tuple[str, ...]
    share: float
    """Its estimated share of the word's occurrences."""
    lila: str | None


@dataclass(slots=True)
class Form:
    form: str
    feats: str
    description: str
    rare: bool
    inferred: bool


@dataclass(slots=True)
class Paradigm:
    lemma: str
    index: str | None
    upos: str
    entry: str
    name: str
    lexicon: str
    translation: str | None
    forms: list[Form]
