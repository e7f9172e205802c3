"""Fails if accuracy on the LASLA development works drops, or if `eval` and the independent scorer differ.

usage: accuracy.py PRISCIAN SHARED_FOLDER
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

# A little under the figures in docs/accuracy.md.
FLOORS = {
    ("context", "with"): {"lemma": 97.5, "upos": 97.5, "exact": 92.5, "caught": 55.0, "coverage": 99.6},
    ("context", "without"): {"exact": 92.5},
    ("hmm", "with"): {"lemma": 96.68, "exact": 87.05},
    ("hmm", "without"): {"exact": 86.75},
}
HIGHEST_ECE = 1.0
LOWEST_SPLIT = 99.8
LARGEST_LOSS_IN_PRINT = 0.4
LARGEST_MODEL = 10_000_000


def run(*command: str | Path, given: str = "") -> str:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, text=True, check=True).stdout


def check(priscian: str, shared: Path, scratch: Path) -> list[str]:
    gold = sorted((shared / "data/lasla/dev").iterdir())
    scorer: list[str | Path] = [sys.executable, shared / "tools/score.py"]
    blind = run(*scorer, "--blind", *gold)
    run(priscian, "lexicon", "install", "--from", shared / "data/collatinus")
    faults = []
    for (decoder, lexicon), floors in FLOORS.items():
        name = f"{decoder} {lexicon} Collatinus"
        options = ["--decoder", decoder] + (["--collatinus", "none"] if lexicon == "without" else [])
        run(priscian, "tag", *options, "-o", scratch / "tagged.conllu", given=blind)
        scores = json.loads(run(*scorer, scratch / "tagged.conllu", *gold))
        ours = json.loads(run(priscian, "eval", "--json", *options, *gold))
        printed = json.loads(run(priscian, "eval", "--json", "--printed", *options, *gold))
        print(f"{name}: {scores}, coverage {ours['coverage']}; in print {printed['exact']}, split {printed['split']}")
        differing = [key for key in scores if abs(ours[key] - scores[key]) > 0.011]
        faults += [f"{name}: eval gives {key} {ours[key]}, and the scorer {scores[key]}" for key in differing]
        faults += [f"{name}: {key} is {ours[key]}, under {floor}" for key, floor in floors.items() if ours[key] < floor]
        if scores["ece"] > HIGHEST_ECE:
            faults.append(f"{name}: ece is {scores['ece']}")
        if printed["split"] < LOWEST_SPLIT or printed["exact"] < scores["exact"] - LARGEST_LOSS_IN_PRINT:
            faults.append(f"{name}: printed text is tagged too much worse")
    for sample in sorted((shared / "data/samples").glob("*.[tx][xm][tl]")):
        if "\tVERB\t" not in run(priscian, "tag", sample):
            faults.append(f"{sample.name} has no verb")
    if (Path(__file__).parent.parent / "models/lasla.model").stat().st_size >= LARGEST_MODEL:
        faults.append("the default model is too large")
    return faults


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(HOME=scratch, XDG_DATA_HOME=scratch, XDG_CACHE_HOME=scratch, PRISCIAN_COLLATINUS="")
        faults = check(sys.argv[1], Path(sys.argv[2]), Path(scratch))
    if faults:
        sys.exit("\n".join(faults))
    print("Accuracy holds.")


if __name__ == "__main__":
    main()
