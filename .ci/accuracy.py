"""Fails if accuracy on the LASLA development works drops, or if `eval` and the independent scorer differ."""

import json
import sys
from pathlib import Path

from checking import ROOT, main, run

# A little under the figures in docs/accuracy.md.
FLOORS = {
    ("context", "with"): {"lemma": 97.84, "upos": 97.78, "exact": 93.18, "caught": 58.5, "coverage": 99.6},
    ("context", "without"): {"exact": 92.99},
    ("hmm", "with"): {"lemma": 96.68, "exact": 87.05},
    ("hmm", "without"): {"exact": 86.75},
}
HIGHEST_ECE = 1.0
LOWEST_SPLIT = 99.8
LARGEST_LOSS_IN_PRINT = 0.4
LARGEST_MODEL = 10_000_000


def check(priscian: Path, shared: Path, scratch: Path) -> list[str]:
    gold = sorted((shared / "data/lasla/dev").iterdir())
    scorer: list[str | Path] = [sys.executable, shared / "tools/score.py"]
    blind = run(*scorer, "--blind", *gold)
    faults = []
    for (decoder, lexicon), floors in FLOORS.items():
        name = f"{decoder} {lexicon} Collatinus"
        options = ["--decoder", decoder] + (["--collatinus", "none"] if lexicon == "without" else [])
        run(priscian, "tag", *options, "-o", scratch / "tagged.conllu", given=blind)
        scores = json.loads(run(*scorer, scratch / "tagged.conllu", *gold))
        ours = json.loads(run(priscian, "eval", "--json", *options, *gold))
        printed = json.loads(run(priscian, "eval", "--json", "--printed", *options, *gold))
        print(f"{name}: {scores}, coverage {ours['coverage']}; in print {printed['exact']}, split {printed['split']}")
        # `eval` tags each work apart, which moves the passages; the two scorers must be given one output.
        rescored = json.loads(run(priscian, "eval", "--json", "--system", scratch / "tagged.conllu", *gold))
        differing = [key for key in scores if abs(rescored[key] - scores[key]) > 0.011]
        faults += [f"{name}: eval gives {key} {rescored[key]}, and the scorer {scores[key]}" for key in differing]
        faults += [f"{name}: {key} is {ours[key]}, under {floor}" for key, floor in floors.items() if ours[key] < floor]
        if decoder == "context" and scores["ece"] > HIGHEST_ECE:
            faults.append(f"{name}: ece is {scores['ece']}")
        if printed["split"] < LOWEST_SPLIT or printed["exact"] < scores["exact"] - LARGEST_LOSS_IN_PRINT:
            faults.append(f"{name}: printed text is tagged too much worse")
    for sample in sorted((shared / "data/samples").glob("*.[tx][xm][tl]")):
        if "\tVERB\t" not in run(priscian, "tag", sample):
            faults.append(f"{sample.name} has no verb")
    if (ROOT / "models/lasla.model").stat().st_size >= LARGEST_MODEL:
        faults.append("the default model is too large")
    return faults


if __name__ == "__main__":
    main(check)
