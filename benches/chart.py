#!/usr/bin/env python3
"""Draws the first row of the table in docs/performance.md.

Usage: python3 benches/chart.py < docs/performance.md > docs/performance.svg
"""
import re
import sys

LABEL_WIDTH: int = 150
MAX_BAR_WIDTH: int = 440
ROW_HEIGHT: int = 30


def speeds(page: str) -> list[tuple[str, int]]:
    """Returns the speed of each library in the first row that does the whole job, fastest first."""
    row = next(line for line in page.splitlines() if line.startswith("| Everything read, 16 KiB"))
    _, _, ours, others, *_ = row.split("|")
    peers = re.findall(r"([a-z][\w ]*?) (\d+)(?=,| $)", others)
    return sorted([("tagsift", int(ours)), *((name, int(speed)) for name, speed in peers)], key=lambda bar: -bar[1])


def main() -> None:
    bars = speeds(sys.stdin.read())
    height = 50 + ROW_HEIGHT * len(bars)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="660" height="{height}" font-family="sans-serif" font-size="14">')
    print(f'<rect width="660" height="{height}" fill="#fff"/>')
    print('<text x="12" y="24" font-weight="bold">Everything read from real pages, on one core, in MB/s</text>')
    for index, (name, speed) in enumerate(bars):
        top, length = 40 + ROW_HEIGHT * index, MAX_BAR_WIDTH * speed // bars[0][1]
        colour = "#1f6feb" if name == "tagsift" else "#9aa4af"
        print(f'<text x="{LABEL_WIDTH - 10}" y="{top + 15}" text-anchor="end">{name}</text>')
        print(f'<rect x="{LABEL_WIDTH}" y="{top}" width="{length}" height="20" fill="{colour}"/>')
        print(f'<text x="{LABEL_WIDTH + length + 8}" y="{top + 15}">{speed}</text>')
    print("</svg>")


if __name__ == "__main__":
    main()
