"""Runs each `priscian` command of the manual's `sh` blocks and of `--help`, on small files with the names they use."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from checking import ROOT, main, run


def prepare(priscian: Path, folder: Path) -> None:
    (folder / "texts").mkdir()
    for name, source in [
        ("caesar.txt", "examples/nauta.txt"),
        ("edition.xml", "tests/fixtures/version-1.xml"),
        ("texts/caesar.txt", "examples/nauta.txt"),
        ("texts/b.txt", "examples/pastor.txt"),
        ("texts/c.txt", "tests/fixtures/small.txt"),
    ]:
        shutil.copy(ROOT / source, folder / name)
    for name, text in [("known.txt", "et"), ("names.csv", "Drappo,3,m"), ("perso.csv", "zorxim,ZORX,,A331,A31,1")]:
        (folder / name).write_text(text)
    for source, target in [("texts", "tagged/"), ("caesar.txt", "caesar.conllu"), ("caesar.txt", "caesar.csv")]:
        run(priscian, "tag", source, "-o", target)
    run(priscian, "train", "tagged", "-o", "my.model", "--hmm-only")


def succeeds(line: str) -> bool:
    if not line.startswith("priscian review"):
        return subprocess.run(line, shell=True, stdout=subprocess.DEVNULL).returncode == 0
    # No browser is started, and the port is one that is known to be free.
    quiet = re.sub(r" --no-open| --port \d+", "", line.split("#")[0]).split()
    with subprocess.Popen([*quiet, "--no-open"], stdout=subprocess.PIPE, text=True) as server:
        address = server.stdout.readline() if server.stdout else ""
        server.kill()
    return address.startswith("http://127.0.0.1:")


def check(priscian: Path, shared: Path, scratch: Path) -> list[str]:
    os.environ["PATH"] = f"{priscian.parent}{os.pathsep}{os.environ['PATH']}"
    run(priscian, "lexicon", "install", "lila", "--from", shared / "data/lila")
    prepare(priscian, scratch)
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    texts = [block for page in pages for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)]
    commands = re.findall(r"^  (\w+)  ", run(priscian, "--help").split("Options:")[0], re.MULTILINE)
    texts += [run(priscian, "help", name).partition("Examples:")[2] for name in commands if name != "help"]
    lines = [line.strip() for text in texts for line in text.splitlines() if line.strip().startswith("priscian ")]
    # Installing from upstream needs the network; both lexicons were installed from a folder above.
    lines = [line for line in lines if not line.startswith("priscian lexicon install")]
    print(f"{len(lines)} commands")
    return [f"fails: {line}" for line in lines if not succeeds(line)] if lines else ["no command was found"]


if __name__ == "__main__":
    main(check)
