"""Compares `tagsift warc --output` with writing to a file through standard output, on two threads.

    python benches/output.py path/to/tagsift

The archive has the pages of corpus/sites in TAGSIFT_DATA. The files go to the temporary folder, so set TMPDIR
to time another disk.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from archives import warc_record
from pages import CONTENT_TYPE, load_pages

ROUNDS = 21
COPIES = 8
ROWS = ["--main --markdown --no-links", "", "--html"]


def run(archive: Path, flags: str, to_folder: bool) -> tuple[float, int]:
    """Returns the seconds that one run takes, and the bytes that it writes."""
    with TemporaryDirectory() as folder, open(Path(folder, "stdout"), "wb") as stdout:
        command = [sys.argv[1], "warc", "--threads=2", *flags.split(), str(archive)]
        command += ["--output", folder] if to_folder else []
        start = time.perf_counter()
        subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, check=True)
        seconds = time.perf_counter() - start
        return seconds, sum(path.stat().st_size for path in Path(folder).iterdir() if path.is_file())


def main() -> None:
    print("| Flags | Time, against standard output | Compression ratio |\n|---|--:|--:|")
    with TemporaryDirectory() as folder:
        archive = Path(folder, "pages.warc.gz")
        archive.write_bytes(b"".join(warc_record(body, CONTENT_TYPE) for body in load_pages()) * COPIES)
        for flags in ROWS:
            pairs = [(run(archive, flags, False), run(archive, flags, True)) for _ in range(ROUNDS)]
            slowdown = statistics.median(stored[0] / printed[0] for printed, stored in pairs)
            (_, plain_size), (_, compressed_size) = pairs[0]
            title = f"`{flags}`" if flags else "None: whole records"
            print(f"| {title} | {slowdown:.2f} | {plain_size / compressed_size:.1f} |")


if __name__ == "__main__":
    main()
