"""Works out every statistic again, from the rows of the development works, with NumPy and SciPy."""

import gzip
import json
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy
from checking import main, run
from scipy import stats


class Word(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: str


Sentences = list[list[Word]]
Ask = Callable[..., list[dict[str, Any]]]


def read(path: Path) -> Sentences:
    blocks = gzip.decompress(path.read_bytes()).decode().split("\n\n")
    rows = ([line.split("\t") for line in block.splitlines()] for block in blocks)
    kept = ([row for row in sentence if row[0].isdigit() and any(map(str.isalnum, row[1]))] for sentence in rows)
    return [[Word(row[1], "" if row[2] == "_" else row[2], row[3], row[5]) for row in words] for words in kept if words]


def same(found: Iterable[float], expected: Iterable[float]) -> bool:
    a, b = list(found), list(expected)
    return len(a) == len(b) > 0 and bool(numpy.allclose(a, b, rtol=1e-6, atol=1e-8))


def counts(ask: Ask, sentences: Sentences) -> dict[str, bool]:
    lemmata = Counter(word.lemma for words in sentences for word in words)
    triples = Counter(tuple(w.upos for w in words[at : at + 3]) for words in sentences for at in range(len(words) - 2))
    pairs = [pair for words in sentences for pair in zip(words, words[1:], strict=False)]
    governed = [f"{a.form}{b.form}" for a, b in pairs if a.upos == "ADP" and b.upos == "NOUN" and "Case=Abl" in b.feats]
    index = ask("index")
    return {
        "freq": {row["lemma"]: row["count"] for row in ask("freq")} == lemmata,
        "index": sum(row["count"] for row in index) == lemmata.total()
        and all(len(row["references"].replace("; ", ", ").split(", ")) == row["count"] for row in index),
        "ngrams": {tuple(row.values())[:3]: row["count"] for row in ask("ngrams", "-n3", "--by", "upos")} == triples,
        "concordance": [row["match"].replace(" ", "") for row in ask("concordance", "[ADP] [NOUN abl]")]
        == [match.replace(" ", "") for match in governed],
    }


def contrast(rows: list[dict[str, Any]], part: Counter[str], rest: Counter[str]) -> bool:
    expected = []
    for row in rows:
        own, other = part[row["lemma"]], rest[row["lemma"]]
        binomial = stats.binom(own + other, part.total() / (part.total() + rest.total()))
        table = [[own, other], [part.total() - own, rest.total() - other]]
        likelihood = stats.chi2_contingency(table, correction=False, lambda_="log-likelihood").statistic
        expected += [own, other, (own - binomial.mean()) / binomial.std(), likelihood]
    return same((row[key] for row in rows for key in ("count", "elsewhere", "z", "log_likelihood")), expected)


def associations(ask: Ask, texts: dict[str, Sentences]) -> dict[str, bool]:
    sides: dict[tuple[str, bool], Counter[str]] = {
        (by, side): Counter() for by in ("text", "near") for side in (False, True)
    }
    for name, sentences in texts.items():
        for words in sentences:
            for at, word in enumerate(words):
                sides["text", name.startswith("Cicero")][word.lemma] += 1
                if word.lemma != "bellum":
                    sides["near", any(other.lemma == "bellum" for other in words[max(at - 4, 0) : at + 5])][
                        word.lemma
                    ] += 1
    return {
        "keyness": contrast(ask("keyness", "--target", "Cicero"), sides["text", True], sides["text", False]),
        "cooccurrence": contrast(
            ask("cooccurrence", "lemma=bellum", "--window", "4"), sides["near", True], sides["near", False]
        ),
    }


def correspondence(ask: Ask, texts: dict[str, Sentences]) -> dict[str, bool]:
    """By the eigenvectors of the transition matrix, where Priscian takes singular values."""
    rows = ask("correspondence", "--items", "60")
    tallies = [Counter(word.lemma for words in sentences for word in words) for sentences in texts.values()]
    table = numpy.array([[tally[row["name"]] for row in rows[len(texts) :]] for tally in tallies], dtype=float)
    by_row, by_column = table / table.sum(1, keepdims=True), (table / table.sum(0)).T
    values, vectors = (part.real for part in numpy.linalg.eig(by_row @ by_column))
    masses, results = table.sum(1) / table.sum(), {}
    for axis, place in enumerate(numpy.argsort(-values)[1:3], 1):
        standard = vectors[:, place] * numpy.sign(vectors[0, place]) / numpy.sqrt(masses @ vectors[:, place] ** 2)
        expected = [*standard * numpy.sqrt(values[place]), *by_column @ standard]
        results[f"correspondence, axis {axis}"] = same((row[f"axis_{axis}"] for row in rows), expected)
    return results


def cross(pairs: Iterable[tuple[Hashable, Hashable]]) -> Any:
    numbers: list[dict[Hashable, int]] = [{}, {}]
    numbered = [[own.setdefault(value, len(own)) for own, value in zip(numbers, pair, strict=True)] for pair in pairs]
    return stats.contingency.crosstab(*numpy.array(numbered).T).count


def dependence(ask: Ask, sentences: Sentences) -> dict[str, bool]:
    tags, bits = [[word.upos for word in words] for words in sentences], []
    for reach in range(3):
        table = cross((tuple(own[at - reach : at]), own[at]) for own in tags for at in range(reach, len(own)))
        bits.append(numpy.average(stats.entropy(table, base=2, axis=1), weights=table.sum(1)))
    for reach in range(1, 9):
        table = cross(pair for own in tags for pair in zip(own, own[reach:], strict=False))
        bits.append(stats.entropy(table.ravel(), stats.contingency.expected_freq(table).ravel(), base=2))
    results = {"entropy": same((row["bits"] for row in ask("entropy", "--by", "upos")), bits)}
    rows = {row["feature"]: row for row in ask("features")}
    features: dict[str, Callable[[Word], Hashable]] = {
        "lemma": lambda word: word.lemma,
        "upos": lambda word: word.upos,
        "capital": lambda word: next(filter(str.isalpha, word.form), "").isupper(),
    }
    for name, offset in [("lemma", 0), ("lemma", 2), ("upos", -1), ("capital", 0)]:
        pairs = (
            (features[name](words[at + offset]), word.upos)
            for words in sentences
            for at, word in enumerate(words)
            if 0 <= at + offset < len(words)
        )
        test, row = stats.chi2_contingency(cross(pairs), correction=False), rows[f"{name}[{offset}]"]
        expected = [test.statistic, test.dof, test.statistic / stats.chi2.ppf(0.95, test.dof)]
        results[f"features, {name}[{offset}]"] = same(
            [row["chi_squared"], row["degrees_of_freedom"], row["ratio"]], expected
        )
    return results


def check(priscian: Path, shared: Path, scratch: Path) -> list[str]:
    def ask(*query: str) -> list[dict[str, Any]]:
        return list(json.loads(run(priscian, "stats", *query, folder, "--to", "json")))

    folder = shared / "data/lasla/dev"
    texts = {path.name: read(path) for path in sorted(folder.iterdir())}
    sentences = [words for text in texts.values() for words in text]
    results = (
        counts(ask, sentences) | associations(ask, texts) | correspondence(ask, texts) | dependence(ask, sentences)
    )
    print("Checked:", "; ".join(results))
    return [f"{name} differs from the independent calculation" for name, agrees in results.items() if not agrees]


if __name__ == "__main__":
    main(check)
