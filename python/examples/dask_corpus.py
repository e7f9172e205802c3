"""Tags a folder on a Dask cluster, into the files that `priscian tag FOLDER -o OUTPUT` would write.

Every worker needs the package, the same lexicons, and both folders under the same paths.
"""

import argparse
import os
import sys
from pathlib import Path

import priscian
from dask.distributed import Client, as_completed


def tag_file(source: Path, target: Path, tagger: priscian.Tagger) -> None:
    conllu = tagger.tag_file(source).to_conllu()
    target.parent.mkdir(parents=True, exist_ok=True)
    unfinished = target.with_name(f".{target.name}.{os.getpid()}.part")
    unfinished.write_bytes(conllu.encode())
    unfinished.replace(target)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--scheduler", help="its address; without one, a cluster is started on this machine")
    arguments = parser.parse_args()
    folder, output = arguments.folder.resolve(), arguments.output.resolve()
    sources = sorted(path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))
    targets = [output / source.relative_to(folder).with_suffix(".conllu") for source in sources]
    if len({*sources, *targets}) < 2 * len(sources):
        parser.error("an output would replace an input or another output")
    local = {} if arguments.scheduler else {"threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    failed = 0
    with Client(arguments.scheduler, **local) as client:
        # The cluster shares out the files, so each task takes one thread.
        for future in as_completed(
            client.map(tag_file, sources, targets, tagger=priscian.Tagger(threads=1), pure=False)
        ):
            if future.status == "error":
                failed += 1
                print(future.exception(), file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
