"""Fails if the real lexicons lose coverage, a form does not analyse back, or the Lemma Bank lowers accuracy."""

import json
import subprocess
from pathlib import Path

from checking import main, run

# The text, the column, the floor, and whether the Lemma Bank is in use.
COVERAGE = [
    ("lasla/dev", "tokens_percent", 99.5, False),
    ("samples/ein.txt", "lower_case_percent", 99.0, True),
    ("ud/la_ittb-ud-dev.conllu.gz", "lower_case_percent", 99.0, True),
    ("ud/la_llct-ud-dev.conllu.gz", "lower_case_percent", 98.0, True),
]
WORDS = {"acrimoniae": "acrimonia", "abamitae": "abamita", "amasse": "amo", "attuli": "affero", "trafero": "transfero"}
MODULES = {"hagio": 5661, "morus": 111, "plaute": 1532}


def check(priscian: Path, shared: Path, scratch: Path) -> list[str]:
    data, faults = shared / "data", []
    print(run(priscian, "lexicon", "check", "--forms"))
    for word in json.loads(run(priscian, "analyse", "--to", "json", *WORDS)):
        first = word["readings"][0]
        if first["lemma"] != WORDS[word["form"]] or not first["translation"]:
            faults.append(f"{word['form']} is read as {first}")
    # The real modules have a few bad lines, so the status is 1.
    modules = [data / f"collatinus-modules/{name}.col" for name in MODULES]
    report = subprocess.run([priscian, "lexicon", "check", *modules], capture_output=True, text=True).stdout
    faults += [f"{name} lost lemmata" for name, size in MODULES.items() if f"{name}: {size} lemmata" not in report]

    run(priscian, "lexicon", "install", "lila", "--from", data / "lila")
    for text, column, floor, with_bank in COVERAGE:
        options = [] if with_bank else ["--lila", "none"]
        known = json.loads(run(priscian, "eval", "--coverage", "--json", *options, data / text))["known"][-1][column]
        print(f"{text}: {known:.2f} % known")
        faults += [f"{text}: coverage is under {floor}"] * (known < floor)
    without, with_it = (
        json.loads(run(priscian, "eval", "--json", *options, data / "lasla/dev"))
        for options in (["--lila", "none"], [])
    )
    for key in ("lemma", "exact"):
        print(f"{key}: {without[key]} without the Lemma Bank, and {with_it[key]} with it")
        faults += [f"the Lemma Bank lowers {key}"] * (with_it[key] < without[key])
    family = {row["lemma"] for row in json.loads(run(priscian, "family", "amo", "--to", "json"))}
    return faults + [f"{kin} is not in the family of amo" for kin in {"amabilis", "amator", "inamabilis"} - family]


if __name__ == "__main__":
    main(check)
