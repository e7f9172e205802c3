"""A tagged text."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import count
from typing import Any

from ._native import Tagged
from ._results import Candidate, Sentence, Word

Rows = list[tuple[str, list[tuple[Any, ...]]]]
_COLUMNS = (
    "form",
    "lemma",
    "index",
    "upos",
    "xpos",
    "feats",
    "confidence",
    "margin",
    "source",
    "new_lemma",
    "token",
    "start",
    "end",
    "citation",
    "lila",
)


class Document:
    """The sentences of a text. They become Python objects only when you first look at them."""

    def __init__(self, tagged: Tagged, tag_again: Callable[[bool], Tagged], text: str | None) -> None:
        self._tagged: Tagged | None = tagged
        self._tag_again = tag_again
        self._conllu: str | None = None
        self._rows: Rows | None = None
        self._listed: list[Any] | None = None
        self.text = text
        """What was given to `tag`; None for split input and for files."""

    def _own_rows(self) -> Rows:
        if self._rows is None:
            self._rows = self._native().rows(self.text)
        return self._rows

    def _again(self, with_candidates: bool) -> tuple[Tagged, Rows]:
        tagged = self._tag_again(with_candidates)
        rows = tagged.rows(self.text)
        first, second = ([word[:2] for _, words in run for word in words] for run in (self._own_rows(), rows))
        if first != second:
            raise RuntimeError("the file or the lexicons have changed since this document was tagged")
        return tagged, rows

    def _native(self) -> Tagged:
        if self._tagged is None:
            self._tagged = self._again(False)[0]
        return self._tagged

    def _candidates(self, place: int) -> list[Candidate]:
        if self._listed is None:
            self._listed = [word[-1] for _, words in self._again(True)[1] for word in words]
        return [Candidate(*analysis + tuple(rest)) for analysis, *rest in self._listed[place]]

    @cached_property
    def sentences(self) -> list[Sentence]:
        places, candidates = count(), self._candidates
        return [
            Sentence(text, [Word(*row[0] + row[1:-1] + (candidates, next(places))) for row in rows])
            for text, rows in self._own_rows()
        ]

    @cached_property
    def words(self) -> list[Word]:
        """Punctuation included."""
        return [word for sentence in self.sentences for word in sentence.words]

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)

    def __len__(self) -> int:
        return len(self.sentences)

    def __getitem__(self, place: int) -> Sentence:
        return self.sentences[place]

    def __repr__(self) -> str:
        return f"<Document of {len(self)} sentences and {len(self.words)} words>"

    def __getstate__(self) -> dict[str, Any]:
        """The native half cannot travel, so its words and its CoNLL-U go in its place."""
        results = {"_tagged": None, "_rows": self._own_rows(), "_conllu": self.to_conllu()}
        return {name: value for name, value in vars(self).items() if name not in ("sentences", "words")} | results

    def to_conllu(self) -> str:
        """What `priscian tag` writes."""
        return self.write("conllu") if self._conllu is None else self._conllu

    def write(self, format: str) -> str:
        """The tagger's output in any format of `priscian tag --to`."""
        return (self._again(True)[0] if format.lower() == "zpn" else self._native()).write(format)

    def to_records(self) -> list[dict[str, Any]]:
        """One flat dictionary for each word, ready for `pandas.DataFrame`."""
        return [
            {"sentence": number, "id": place, **{name: getattr(word, name) for name in _COLUMNS}}
            for number, sentence in enumerate(self.sentences, 1)
            for place, word in enumerate(sentence.words, 1)
        ]
