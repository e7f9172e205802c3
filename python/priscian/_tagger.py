"""The tagger, which can be sent to another process."""

import json
import os
import warnings
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, partial
from typing import Any, Literal

from . import _native
from ._document import Document
from ._results import Form, Paradigm, Reading

Path = str | os.PathLike[str]


def _absolute(path: Path | None) -> str | None:
    """Another process may work in another folder."""
    return None if path is None else os.path.abspath(path)


def _location(path: Path | None) -> str | None:
    return "none" if path == "none" else _absolute(path)


@lru_cache(maxsize=4)
def _shared(settings: str, description: str) -> _native.Tagger:
    """A worker gets the same tagger with each task, and loads it once."""
    loaded = _native.Tagger(json.loads(settings))
    if loaded.description() != description:
        raise RuntimeError(f"the tagger was made as '{description}', but here it would be '{loaded.description()}'")
    return loaded


class Tagger:
    """Tags Latin. The arguments are the options of `priscian tag`.

    For `collatinus`, `personal` and `lila`, None takes what is installed and "none" takes nothing.
    Threads can share a tagger; it releases the interpreter lock while it works.
    """

    def __init__(
        self,
        model: Path | None = None,
        *,
        collatinus: Path | None = None,
        modules: Iterable[Path] = (),
        added_modules: bool = True,
        personal: Path | None = None,
        lila: Path | None = None,
        links: Path | None = None,
        rules: Path | None = None,
        language: str = "en",
        decoder: Literal["context", "hmm", "frequency"] = "context",
        pin: bool = False,
        threads: int | None = None,
    ) -> None:
        if isinstance(modules, str):
            raise TypeError("modules is a list of paths")
        if threads is not None and not 1 <= threads <= 1024:
            raise ValueError("threads is a number from 1 to 1024")
        self._settings: dict[str, Any] = {
            "model": _absolute(model),
            "collatinus": _location(collatinus),
            "modules": [_absolute(module) for module in modules],
            "added_modules": added_modules,
            "personal": _location(personal),
            "lila": _location(lila),
            "links": _absolute(links),
            "rules": _absolute(rules),
            "language": language,
            "decoder": decoder,
            "candidates": False,
            "pin": pin,
            "threads": threads,
        }
        loaded = _native.Tagger(self._settings)
        self._loaded: _native.Tagger | None = loaded
        self.description: str = loaded.description()
        """The version, model, lexicons and decoder, by which a run can be cited and repeated."""
        for warning in loaded.warnings():
            warnings.warn(warning, stacklevel=2)

    def __repr__(self) -> str:
        return f"<Tagger: {self.description}>"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_loaded": None}

    def _engine(self, with_candidates: bool = False) -> _native.Tagger:
        if with_candidates or self._loaded is None:
            return _shared(json.dumps(self._settings | {"candidates": with_candidates}), self.description)
        return self._loaded

    def _text(self, text: str, with_candidates: bool) -> _native.Tagged:
        return self._engine(with_candidates).tag_texts([text])[0]

    def _words(self, sentences: list[list[str]], with_candidates: bool) -> _native.Tagged:
        return self._engine(with_candidates).tag_words(sentences)

    def _file(self, path: str, with_candidates: bool) -> _native.Tagged:
        return self._engine(with_candidates).tag_file(path)

    def tag(self, text: str) -> Document:
        """Splits running text into sentences and words, and tags them."""
        return self.tag_batch([text])[0]

    def tag_batch(self, texts: Iterable[str]) -> list[Document]:
        """Tags each text as `tag` would, on all threads."""
        if isinstance(texts, str):
            raise TypeError("tag_batch takes a list of texts; for one text, use tag")
        texts = list(texts)
        pairs = zip(self._engine().tag_texts(texts), texts, strict=True)
        return [Document(tagged, partial(self._text, text), text) for tagged, text in pairs]

    def tag_words(self, sentences: Iterable[Sequence[str]]) -> Document:
        """Tags sentences that are already split into words. No word is divided further."""
        given = list(sentences)
        if any(isinstance(sentence, str) for sentence in given):
            raise TypeError("tag_words takes a list of sentences, each a list of words")
        tag = partial(self._words, [list(sentence) for sentence in given])
        return Document(tag(False), tag, None)

    def tag_file(self, path: Path) -> Document:
        """Tags a file in any format that `priscian tag` reads."""
        tag = partial(self._file, os.path.abspath(path))
        return Document(tag(False), tag, None)

    def analyse(self, word: str) -> list[Reading]:
        """Every reading of a word out of context, the most frequent first; none if it is unknown."""
        return [Reading(*row[0] + row[1:]) for row in self._engine().analyse(word)]

    def inflect(self, lemma: str) -> list[Paradigm]:
        """The forms of each word that has this lemma. `populus 2` names a homograph."""
        return [Paradigm(*row[:-1] + ([Form(*form) for form in row[-1]],)) for row in self._engine().inflect(lemma)]


@cache
def _default() -> Tagger:
    return Tagger()


def analyse(word: str) -> list[Reading]:
    """`Tagger.analyse` with the default model and the installed lexicons."""
    return _default().analyse(word)


def inflect(lemma: str) -> list[Paradigm]:
    """`Tagger.inflect` with the default model and the installed lexicons."""
    return _default().inflect(lemma)
