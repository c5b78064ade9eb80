"""Reads many archives with Spark, one task for each, and writes a Parquet table of their pages.

    spark-submit spark_job.py --output pages.parquet crawl/*.warc.gz
    spark-submit spark_job.py --output pages.parquet --paths warc.paths.gz --prefix s3://commoncrawl/

On one machine, pass `--master 'local[2,4]'` to spark-submit: two cores, and four attempts at each task.
Without the second number, the first failed download fails the job.

Each executor needs tagsift and fsspec, with aiohttp for https:// or s3fs for s3://.
"""

import argparse
import gzip
import json
import logging
from collections import Counter
from collections.abc import Iterator
from typing import IO

import fsspec  # type: ignore[import-untyped]
from pyspark import AccumulatorParam
from pyspark.sql import SparkSession

import tagsift.warc

SCHEMA = """
    url string, title string, language string, text string,
    links array<struct<url: string, text: string, element: string>>,
    archive string,
    record struct<id: string, date: string, uri: string, offset: long, truncated: boolean, digest: string>
"""
ARTICLE_COLUMN = """,
    article struct<
        headline: string, authors: array<string>, published: string, modified: string,
        site: string, description: string, image: string, language: string
    >
"""

# The values of one page, in the order of the columns.
Row = tuple[object, ...]


class CountsByArchive(AccumulatorParam[dict[str, Counter[str]]]):
    """Accumulates counts keyed by archive, so that a task that Spark runs twice is counted only once."""

    def zero(self, value: dict[str, Counter[str]]) -> dict[str, Counter[str]]:
        return {}

    def addInPlace(
        self, total: dict[str, Counter[str]], other: dict[str, Counter[str]]
    ) -> dict[str, Counter[str]]:
        total.update(other)
        return total


def open_path(path: str, timeout: float) -> IO[bytes]:
    """Opens a file or a URL. A download fails if its server is silent for `timeout` seconds."""
    file: IO[bytes]
    if path.startswith(("http:", "https:")):
        import aiohttp

        # By default aiohttp limits a whole download to 300 seconds, which a large archive exceeds.
        limits = aiohttp.ClientTimeout(total=None, sock_connect=timeout, sock_read=timeout)
        filesystem = fsspec.filesystem("http", client_kwargs={"timeout": limits})
        # `block_size=0` streams the whole file in one request instead of one request per block.
        file = filesystem.open(path, "rb", block_size=0)
    else:
        filesystem, name = fsspec.url_to_fs(path)
        file = filesystem.open(name, "rb")
    return file


def read_path_list(path: str, timeout: float) -> list[str]:
    """Returns the paths listed in a file, one per line. The file may be gzipped."""
    with open_path(path, timeout) as file:
        content = file.read()
    text = (gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content).decode("utf-8-sig")
    return [line.strip() for line in text.splitlines() if line.strip()]


def archive_rows(archive: str, arguments: argparse.Namespace, counts: Counter[str]) -> Iterator[Row]:
    """Yields a row for each page in one archive, and adds the numbers read and skipped to `counts`.

    An archive that cannot be opened or read fails the task, so that Spark retries the task.
    """
    prefix = arguments.prefix and arguments.prefix.removesuffix("/") + "/"
    with (
        open_path(prefix + archive, arguments.timeout) as file,
        tagsift.warc.pages(
            file, main=arguments.main, markdown=arguments.markdown, article=arguments.article
        ) as pages,
    ):
        try:
            for page in pages:
                counts["pages"] += 1
                links = [(link.url, link.text, link.element) for link in page.links]
                record = page.record.to_dict() if page.record else None
                row = page.url, page.title, page.language, page.text, links, archive, record
                yield (*row, page.article) if arguments.article else row
        except tagsift.warc.CutOffError as error:
            # Do not fail the task, because a retry would read the same truncated archive.
            logging.getLogger("spark_job").warning("%s: %s", archive, error)
            counts["archives cut off"] += 1
    counts.update({f"skipped, {kind}": count for kind, count in pages.skipped.items()})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--output", required=True, help="a new folder for the table")
    parser.add_argument("--paths", help="a list of archives, one on each line, such as warc.paths.gz")
    parser.add_argument("--prefix", default="", help="the folder or URL that the archives' paths start from")
    parser.add_argument("--main", action="store_true", help="keep only the main content of each page's text")
    parser.add_argument("--markdown", action="store_true", help="write each page's text as Markdown")
    parser.add_argument("--article", action="store_true", help="add each page's headline, authors and dates")
    parser.add_argument("--timeout", type=float, default=300, help="seconds to wait for a silent web server")
    parser.add_argument("archives", nargs="*")
    arguments = parser.parse_args()
    listed = read_path_list(arguments.paths, arguments.timeout) if arguments.paths else []
    archives = sorted({*arguments.archives, *listed})
    if not archives:
        parser.error("name some archives, or a list of them with --paths")

    spark = SparkSession.builder.appName("tagsift").getOrCreate()
    initial_counts: dict[str, Counter[str]] = {}
    counts_by_archive = spark.sparkContext.accumulator(initial_counts, CountsByArchive())

    def task(archive: str) -> Iterator[Row]:
        counts: Counter[str] = Counter()
        yield from archive_rows(archive, arguments, counts)
        counts_by_archive.add({archive: counts})

    table = spark.sparkContext.parallelize(archives, len(archives)).flatMap(task)
    schema = SCHEMA + ARTICLE_COLUMN if arguments.article else SCHEMA
    spark.createDataFrame(table, schema).write.parquet(arguments.output)
    print(json.dumps(sum(counts_by_archive.value.values(), Counter[str]()), sort_keys=True))
    spark.stop()


if __name__ == "__main__":
    main()
