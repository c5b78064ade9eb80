"""Asks the library, through `describe.rs`, how it sees pages."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
# For each word, its hint in an element of one line, and in one of more.
Hints = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Outline:
    number: int
    # The owner and the text of each line.
    lines: list[tuple[int, str]]
    # The parent of each part, how many lines it has, and the words of its names.
    parts: list[tuple[int, int, list[str]]]


class Library:
    def __init__(self) -> None:
        command = ["cargo", "run", "--quiet", "--release", "--example", "describe"]
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, cwd=Path(__file__).parent, stdin=pipe, stdout=pipe)
        self.count = 0

    def ask(self, question: str, subject: object) -> bytes:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(json.dumps({question: subject}).encode() + b"\n")
        self.process.stdin.flush()
        answer: bytes = self.process.stdout.read(int.from_bytes(self.process.stdout.read(8), "little"))
        return answer

    def outline(self, html: str) -> Outline:
        self.count += 1
        return Outline(self.count - 1, *json.loads(self.ask("page", html)))

    def use(self, hints: Hints) -> list[str]:
        """Sets the hints for what follows, and gives the names of the features."""
        names: list[str] = json.loads(self.ask("hints", [[word, *it] for word, it in hints.items()]))
        return names

    def features(self, outline: Outline) -> Floats:
        """A row for each line."""
        answer = self.ask("features", outline.number)
        return np.frombuffer(answer, "<f4").reshape(len(outline.lines), -1)

    def text(self, outline: Outline, scores: Floats) -> str:
        text: str = json.loads(self.ask("text", [outline.number, scores.tolist()]))
        return text
