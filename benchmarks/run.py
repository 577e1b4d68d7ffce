"""Run the benchmarks, or those named, and print one row for each figure. docs/measurements.md has the results."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "scripts"))

import batch
import bulk
import contests
import editor
import history
import lists
import merging

BENCHMARKS = {
    "keys": editor.keys,
    "typed_keys": editor.typed_keys,
    "kinds": editor.kinds,
    "opening": editor.opening,
    "contest_keys": contests.contest_keys,
    "descriptions": contests.descriptions,
    "large": editor.large,
    "bulk": bulk.bulk,
    "fixing": bulk.fixing,
    "arrival": bulk.arrival,
    "long_session": bulk.long_session,
    "merge": merging.merging,
    "idle": editor.idle,
    "lists": lists.lists,
    "history": history.history,
    "convert": batch.convert,
    "checking": batch.checking,
    "million": batch.million,
    "memory": batch.memory,
    "libraries": batch.libraries,
    "club_log": batch.club_log,
}


def main() -> None:
    names = sys.argv[1:] or list(BENCHMARKS)
    unknown = [name for name in names if name not in BENCHMARKS]
    if unknown:
        sys.exit(f"no benchmark {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}")
    for name in names:
        for figure in BENCHMARKS[name]():
            print(f"{figure.title:<62} {figure.value}", flush=True)


if __name__ == "__main__":
    main()
