"""Calls the library's own feature code, by running `describe.rs` as a child process."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
# Each word's weight in an element that has one text block, and in an element that has several.
ClassWeights = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Outline:
    """A page as the library sees it. `index` identifies the page in later requests."""

    index: int
    # Each text block's owner node and text.
    blocks: list[tuple[int, str]]
    # Each node's parent, number of blocks and class words.
    nodes: list[tuple[int, int, list[str]]]


class Client:
    def __init__(self) -> None:
        command = ["cargo", "run", "--quiet", "--release", "--example", "describe"]
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, cwd=Path(__file__).parent, stdin=pipe, stdout=pipe)
        self.count = 0

    def request(self, kind: str, payload: object) -> bytes:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(json.dumps({kind: payload}).encode() + b"\n")
        self.process.stdin.flush()
        response: bytes = self.process.stdout.read(int.from_bytes(self.process.stdout.read(8), "little"))
        return response

    def outline(self, html: str) -> Outline:
        self.count += 1
        return Outline(self.count - 1, *json.loads(self.request("page", html)))

    def set_class_weights(self, class_weights: ClassWeights) -> list[str]:
        """Sets the class weights for later requests, and returns the names of the features."""
        names: list[str] = json.loads(
            self.request("weights", [[word, *it] for word, it in class_weights.items()])
        )
        return names

    def features(self, outline: Outline) -> Floats:
        """Returns a row of features for each block."""
        response = self.request("features", outline.index)
        return np.frombuffer(response, "<f4").reshape(len(outline.blocks), -1)

    def text(self, outline: Outline, scores: Floats) -> str:
        text: str = json.loads(self.request("text", [outline.index, scores.tolist()]))
        return text
