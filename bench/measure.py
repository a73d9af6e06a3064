"""Times whole processes, taking turns so that a noisy machine treats them all alike."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    """The wall time and the peak resident memory of a process."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"

    def against(self, other: "Cost", name: str) -> str:
        """This cost, and its ratios to another."""
        time_ratio, memory_ratio = self.seconds / other.seconds, self.megabytes / other.megabytes
        return f"{self}: {time_ratio:.1f}x the time and {memory_ratio:.1f}x the memory of {name}"


class CommandError(Exception):
    """A measured command ended in a way that makes its time meaningless."""


def run(command: Command, output: Path, statuses: Sequence[int] = (0, 1, 3)) -> Cost:
    """Runs a command once, with its standard output going to a file."""
    with output.open("wb") as out, tempfile.NamedTemporaryFile() as peak:
        # A child's peak starts at its parent's size, so a small process, GNU time, goes between.
        timed = ["time", "--format=%M", f"--output={peak.name}", *map(str, command)]
        start = time.perf_counter()
        done = subprocess.run(timed, stdout=out, stderr=subprocess.PIPE, check=False)
        seconds = time.perf_counter() - start
        if done.returncode not in statuses:
            message = done.stderr.decode(errors="replace")[-500:]
            raise CommandError(f"{command[0]} ended with status {done.returncode}:\n{message}")
        return Cost(seconds, int(peak.read().split()[-1]) / 1024)


@dataclass(frozen=True)
class Bench:
    """The binary under test, a folder for files, and how often to repeat."""

    binary: Path
    folder: Path
    runs: int

    def ours(self, *arguments: str | Path) -> Command:
        """A command line for the binary."""
        return [self.binary, *arguments]

    def compare(self, *commands: Command) -> list[Cost]:
        """The median cost of each command."""
        rounds = [[run(it, self.folder / "out") for it in commands] for _ in range(self.runs)]
        return [
            Cost(
                statistics.median(cost.seconds for cost in costs),
                statistics.median(cost.megabytes for cost in costs),
            )
            for costs in zip(*rounds, strict=True)
        ]

    def once(self, *arguments: str | Path) -> tuple[Cost, list[str]]:
        """The cost of one run, and the lines that it prints, whether or not it refuses some."""
        cost = run(self.ours(*arguments), self.folder / "out", (0, 1, 2, 3))
        return cost, (self.folder / "out").read_text(encoding="utf-8").splitlines()

    def write(self, name: str, text: str) -> Path:
        """Writes an input file."""
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name
