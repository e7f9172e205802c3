"""A spaCy component: `spacy.blank("la").add_pipe("priscian")`."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Token
from spacy.util import minibatch

from . import Document, Tagger, Word

__all__ = ["Component"]

for _name in ("confidence", "homograph", "enclitics"):
    if not Token.has_extension(_name):
        Token.set_extension(_name, default=None)


def _annotate(doc: Doc, tagged: Document) -> Doc:
    """spaCy's tokens stay as they are. One that holds several words takes the analysis of the first."""
    placed = [(word.start, word.end, word) for word in tagged.words if word.start is not None and word.end is not None]
    ends = [end for _, end, _ in placed]
    firsts = {sentence.words[0].start for sentence in tagged}
    sets_sentences = not doc.has_annotation("SENT_START") and not doc.has_annotation("DEP")
    for token in doc:
        words: list[Word] = []
        place = bisect_right(ends, token.idx)
        while place < len(placed) and placed[place][0] < token.idx + len(token) and not token.is_space:
            words.append(placed[place][2])
            place += 1
        if sets_sentences:
            token.is_sent_start = token.i == 0 or token.idx in firsts
        words = [word for word in words if word.upos != "PUNCT"] or words[:1]
        if words:
            first = words[0]
            token.lemma_, token.pos_, token.tag_ = first.lemma, first.upos, first.xpos
            token.set_morph(first.feats)  # type: ignore[attr-defined]
            token._.confidence, token._.homograph = first.confidence, first.index
            token._.enclitics = [word.lemma for word in words[1:]]
    return doc


class Component:
    """Sets lemma, part of speech, tag, morphology and sentence starts."""

    def __init__(self, tagger: Tagger) -> None:
        self.tagger = tagger

    def __call__(self, doc: Doc) -> Doc:
        return _annotate(doc, self.tagger.tag(doc.text))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 128) -> Iterator[Doc]:
        for batch in minibatch(docs, batch_size):
            yield from map(_annotate, batch, self.tagger.tag_batch(doc.text for doc in batch))


@Language.factory(
    "priscian", default_config={"options": {}}, assigns=["token.lemma", "token.pos", "token.tag", "token.morph"]
)
def make_component(nlp: Language, name: str, options: dict[str, Any]) -> Component:
    """`options` are the arguments of `Tagger`."""
    return Component(Tagger(**options))
