"""Reads many archives with Spark, one task for each, and writes a Parquet table of their pages.

    spark-submit spark_job.py --output pages.parquet crawl/*.warc.gz

Each executor needs tagsift[warc], and has to see the archives at the same paths.
"""

import argparse
import json
import logging
from collections import Counter
from collections.abc import Iterator

from pyspark import AccumulatorParam
from pyspark.sql import SparkSession

import tagsift.warc

SCHEMA = (
    "url string, title string, language string, text string, links array<struct<url: string, text: string>>"
)

Row = tuple[str | None, str | None, str | None, str, list[tuple[str, str]]]


class CountsByArchive(AccumulatorParam[dict[str, Counter[str]]]):
    """Keyed by archive, so that a task which Spark runs twice counts once."""

    def zero(self, value: dict[str, Counter[str]]) -> dict[str, Counter[str]]:
        return {}

    def addInPlace(
        self, one: dict[str, Counter[str]], other: dict[str, Counter[str]]
    ) -> dict[str, Counter[str]]:
        one.update(other)
        return one


def rows(path: str, counts: Counter[str]) -> Iterator[Row]:
    """A row for each page in one archive. `counts` learns what was read and what was not."""
    pages = tagsift.warc.pages(path)
    try:
        for page in pages:
            counts["pages"] += 1
            yield (
                page.url,
                page.title,
                page.language,
                page.text,
                [(link.url, link.text) for link in page.links],
            )
    except (tagsift.warc.CutOffError, OSError) as error:
        logging.getLogger("spark_job").warning("%s: %s", path, error)
        counts["archives cut off" if isinstance(error, EOFError) else "archives unreadable"] += 1
    counts.update({f"skipped, {kind}": count for kind, count in pages.skipped.items()})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--output", required=True, help="a new folder for the table")
    parser.add_argument("archives", nargs="+")
    arguments = parser.parse_args()
    archives = sorted(set(arguments.archives))

    spark = SparkSession.builder.appName("tagsift").getOrCreate()
    nothing: dict[str, Counter[str]] = {}
    by_archive = spark.sparkContext.accumulator(nothing, CountsByArchive())

    def task(path: str) -> Iterator[Row]:
        counts: Counter[str] = Counter()
        yield from rows(path, counts)
        by_archive.add({path: counts})

    table = spark.sparkContext.parallelize(archives, len(archives)).flatMap(task)
    spark.createDataFrame(table, SCHEMA).write.parquet(arguments.output)
    print(json.dumps(sum(by_archive.value.values(), Counter[str]()), sort_keys=True))
    spark.stop()


if __name__ == "__main__":
    main()
