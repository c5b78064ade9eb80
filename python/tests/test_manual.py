"""The Python sessions in the README and the manual print what they show."""

import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "python/README.md", *sorted(ROOT.glob("docs/*.md"))]


def session(page):
    blocks = re.findall(r"(?ms)^(```+)pycon\n(.*?)^\1$", page.read_text(encoding="utf-8"))
    return "\n".join(content for _, content in blocks)


@pytest.mark.parametrize("page", [*filter(session, PAGES)], ids=lambda page: str(page.relative_to(ROOT)))
def test_each_session_prints_what_it_shows(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(session(page), {}, page.name, str(page), 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted > 0 and result.failed == 0
