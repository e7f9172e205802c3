"""A Latin lemmatiser and tagger.

>>> [word.lemma for word in Tagger().tag("Rex populusque venerunt").words]
['rex', 'populus', 'que', 'uenio']
"""

from ._document import Document
from ._native import VERSION
from ._results import Analysis, Candidate, Form, Paradigm, Reading, Sentence, Word
from ._tagger import Tagger, analyse, inflect

__version__: str = VERSION
__all__ = [
    "Analysis",
    "Candidate",
    "Document",
    "Form",
    "Paradigm",
    "Reading",
    "Sentence",
    "Tagger",
    "Word",
    "analyse",
    "inflect",
]
