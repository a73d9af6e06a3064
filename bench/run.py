#!/usr/bin/env python3
"""Measures Subsumer on generated input or on any ontologies, beside the installed peers."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import generate
from measure import Bench, CommandError
from workloads import ON_AN_ONTOLOGY, SELF_CONTAINED, Subject

ROOT = Path(__file__).resolve().parent.parent
KONCLUDE = "Konclude classification -w AUTO -i {input} -o {output}"


def arguments() -> argparse.Namespace:
    """The command line."""
    names = [it.__name__ for it in ON_AN_ONTOLOGY] + [it.__name__ for it in SELF_CONTAINED]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ontologies", nargs="*", type=Path, help="default: a generated one")
    parser.add_argument("--only", action="append", choices=names, help="a workload; repeatable")
    parser.add_argument("--runs", type=int, default=3, help="take the median of this many runs")
    parser.add_argument("--binary", type=Path, help="default: build the checkout")
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        nargs=2,
        metavar=("NAME", "COMMAND"),
        help="a classifier's command line, with {input} and {output}; repeatable",
    )
    return parser.parse_args()


def report(options: argparse.Namespace, bench: Bench) -> Iterator[str]:
    """The lines of the report, as they are measured."""
    on_each = [it for it in ON_AN_ONTOLOGY if not options.only or it.__name__ in options.only]
    paths = options.ontologies or [bench.write("generated.ofn", generate.ontology(50_000))]
    for path in paths if on_each else []:
        can_run_konclude = shutil.which("Konclude") and path.suffix in (".ofn", ".owx")
        peers = ({"Konclude": KONCLUDE} if can_run_konclude else {}) | dict(options.peer)
        subject = Subject(bench, path, peers)
        yield path.name
        yield from (f"  {line}" for workload in on_each for line in workload(subject))
    for alone in SELF_CONTAINED:
        if alone.__name__ in (options.only or []) or not (options.only or options.ontologies):
            yield alone.__name__
            yield from (f"  {line}" for line in alone(bench))


def main() -> None:
    """Builds, measures and prints."""
    options = arguments()
    if not shutil.which("time"):
        sys.exit("GNU time is needed to measure memory: install the package `time`")
    if not options.binary:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    binary = (options.binary or ROOT / "target/release/subsumer").resolve()
    with tempfile.TemporaryDirectory() as folder:
        try:
            for line in report(options, Bench(binary, Path(folder), max(options.runs, 1))):
                print(line, flush=True)
        except (CommandError, OSError) as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
