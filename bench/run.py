#!/usr/bin/env python3
"""Times Priscian and UDPipe 1 side by side, and prints the table of docs/speed.md.

Both get the same raw text, made from an annotated corpus, and write CoNLL-U.
Needs a release build of Priscian, an installed Collatinus, GNU time and `pip install ufal.udpipe`.
If the Python package is installed, it is timed too.
"""

import argparse
import gzip
import importlib.util
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ufal import udpipe

FEWEST_WORDS = 300_000
MEMORY_WORDS = 10_000_000
REPEATS = 5
QUERIES = [
    ["freq"],
    ["index"],
    ["concordance", "[ADP] [NOUN abl]"],
    ["cooccurrence", "lemma=bellum"],
    ["keyness"],
    ["correspondence"],
    ["ngrams", "-n3"],
    ["entropy"],
    ["features"],
]
# Start-up is included, as it is for the command.
IN_PYTHON = """import priscian, sys
tagger = priscian.Tagger(threads=int(sys.argv[1]))
tagger.tag(open(sys.argv[2]).read()).to_conllu()"""


@dataclass
class Run:
    seconds: float
    megabytes: float


def sentences(corpus: Path) -> Iterator[list[list[str]]]:
    for path in sorted(corpus.iterdir()):
        data = path.read_bytes()
        text = (gzip.decompress(data) if path.suffix == ".gz" else data).decode()
        for block in text.split("\n\n"):
            rows = [line.split("\t")[:10] for line in block.splitlines() if line[:1].isdigit()]
            if rows:
                yield rows


def printed(rows: list[list[str]]) -> str:
    """One sentence as an edition prints it."""
    forms, covered = [], 0
    for row in rows:
        first, _, last = row[0].partition("-")
        if first.isdigit() and int(first) > covered:
            forms.append(row[1])
            covered = int(last or 0)
    line = " ".join(forms)
    return line[:1].upper() + line[1:] + ".\n"


def train_udpipe(corpus: Path, model: Path) -> None:
    reader = udpipe.InputFormat.newConlluInputFormat()
    training = udpipe.Sentences()
    for rows in sentences(corpus):
        words = [row for row in rows if row[0].isdigit()]
        lines = ("\t".join([str(place), *row[1:6], "_", "_", "_", "_"]) for place, row in enumerate(words, 1))
        reader.setText("\n".join(lines) + "\n\n")
        sentence = udpipe.Sentence()
        if reader.nextSentence(sentence):
            training.push_back(sentence)
    trained = udpipe.Trainer.train("morphodita_parsito", training, udpipe.Sentences(), "none", "iterations=3", "none")
    model.write_bytes(trained)


def time_udpipe(model_path: Path, text: str) -> tuple[float, float]:
    """Seconds to load, and seconds to tag."""
    start = time.perf_counter()
    model = udpipe.Model.load(str(model_path))
    loaded = time.perf_counter()
    pipeline = udpipe.Pipeline(model, "generic_tokenizer", udpipe.Pipeline.DEFAULT, udpipe.Pipeline.NONE, "conllu")
    if not pipeline.process(text):
        sys.exit("UDPipe wrote nothing")
    return loaded - start, time.perf_counter() - loaded


def run(*command: str | Path) -> Run:
    """Peak memory comes from GNU time, because a child of this process would inherit ours."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        timed = ["time", "-f", "%M", "-o", usage.name, *command]
        subprocess.run(timed, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return Run(time.perf_counter() - start, int(usage.read()) * 1024 / 1e6)


def fastest(*command: str | Path) -> float:
    return min(run(*command).seconds for _ in range(REPEATS))


def with_new_forms(text: str, copies: int) -> Iterator[str]:
    """Copies of the text in which each long word is changed, so that most types are new."""
    for copy in range(copies):
        mark = "bcdfglmnprst"[copy % 12] + "aeiou"[copy // 12 % 5]
        for line in text.splitlines():
            yield " ".join(word[:2] + mark + word[2:] if len(word) > 3 else word for word in line.split()) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder of CoNLL-U files, such as the LASLA release")
    parser.add_argument("udpipe_model", type=Path, help="trained from the corpus if it does not exist")
    parser.add_argument("--priscian", type=Path, default=Path("target/release/priscian"))
    parser.add_argument("--skip-memory", action="store_true", help="leave out the runs of ten million words")
    arguments = parser.parse_args()
    if not arguments.udpipe_model.exists():
        train_udpipe(arguments.corpus, arguments.udpipe_model)
    lines = list(dict.fromkeys(printed(rows) for rows in sentences(arguments.corpus)))
    large, sample = "".join(lines), ""
    for step in (3, 2, 1):
        if len(sample.split()) < FEWEST_WORDS:
            sample = "".join(lines[::step])
    words, large_words = len(sample.split()), len(large.split())
    if words < FEWEST_WORDS:
        sys.exit(f"the corpus has {words} words, and the benchmark needs {FEWEST_WORDS}")

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in [("sample", sample), ("large", large), ("first", lines[0])]:
            (folder / file).write_text(text)
        tag = [arguments.priscian, "tag", "--threads"]
        header = subprocess.run([*tag, "1", folder / "first"], check=True, capture_output=True, text=True).stdout
        if "Collatinus none" in header:
            sys.exit("run 'priscian lexicon install' first")
        load, tagging = time_udpipe(arguments.udpipe_model, sample)
        print(f"{platform.machine()}, {os.cpu_count()} cores; {words} words, and {large_words} in the large file")
        print(f"UDPipe: {words / tagging:.0f} words a second, after {load:.2f} s of loading\n")
        print("| | measured | ratio |\n|---|---|---|")
        for decoder in ("context", "hmm"):
            seconds = fastest(*tag, "1", "--decoder", decoder, folder / "sample")
            print(f"| `{decoder}`, one thread | {words / seconds:,.0f} words/s | {tagging / seconds:.1f} × UDPipe |")
        start = fastest(*tag, "1", folder / "first")
        print(f"| start to first result | {start * 1000:.0f} ms | 1/{load / start:.0f} of UDPipe's load |")
        rounds = [[run(*tag, threads, folder / "large").seconds for threads in ("1", "2")] for _ in range(REPEATS)]
        one, two = map(min, zip(*rounds, strict=True))
        print(f"| two threads, large file | {large_words / two:,.0f} words/s | {one / two:.2f} × one thread |")
        counting = run(arguments.priscian, "train", "--hmm-only", arguments.corpus, "-o", folder / "model").seconds
        print(f"| counting the corpus into an HMM model | {counting:.1f} s | |", flush=True)
        reading = run(arguments.priscian, "convert", arguments.corpus).seconds
        slowest, query = max(
            (run(arguments.priscian, "stats", *query, arguments.corpus).seconds, query[0]) for query in QUERIES
        )
        print(f"| slowest `stats` query, `{query}` | {slowest:.1f} s | {slowest / reading:.2f} × `convert` |")
        for threads in ("1", "2") if importlib.util.find_spec("priscian") else ():
            pairs = [
                (run(*tag, threads, folder / "large"), run(sys.executable, "-c", IN_PYTHON, threads, folder / "large"))
                for _ in range(3)
            ]
            command, python = (min(one.seconds for one in runs) for runs in zip(*pairs, strict=True))
            print(
                f"| Python, `threads={threads}` | {large_words / python:,.0f} words/s | "
                f"{command / python:.2f} × the command |"
            )
        if arguments.skip_memory:
            return
        copies = -(-MEMORY_WORDS // large_words)
        (folder / "text").write_text(large * copies)
        run(arguments.priscian, "convert", folder / "text", "-o", folder / "rows.conllu")
        with (folder / "new").open("w") as new:
            new.writelines(with_new_forms(large, copies))
        for file, kind in [("text", "plain text"), ("rows.conllu", "CoNLL-U"), ("new", "mostly new forms")]:
            result = run(*tag, "2", folder / file)
            rate = f"{large_words * copies / result.seconds:,.0f} words/s"
            print(f"| {large_words * copies / 1e6:.1f} million words, {kind} | {result.megabytes:.0f} MB, {rate} | |")


if __name__ == "__main__":
    main()
