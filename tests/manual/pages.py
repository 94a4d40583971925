"""The README, CONTRIBUTING.md and the pages under docs/, as prose and code blocks."""

import re
from dataclasses import dataclass
from pathlib import Path

from tests.journeys.server import ROOT

README = ROOT / "README.md"
CONTRIBUTING = ROOT / "CONTRIBUTING.md"
PAGES = {
    path: path.read_text("utf-8") for path in [README, CONTRIBUTING, *sorted((ROOT / "docs").glob("*.md"))]
}
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.S | re.M)


@dataclass(frozen=True)
class Block:
    page: Path
    language: str
    text: str

    def __str__(self):
        return f"{self.page.name}: {self.text.splitlines()[0][:50]}"


BLOCKS = [Block(page, *found) for page, text in PAGES.items() for found in FENCE.findall(text)]


def prose(page):
    return FENCE.sub("", PAGES[page])


def says(name, words):
    """Whether the page has these words, wherever its lines break."""
    return words in " ".join(prose(ROOT / "docs" / name).split())


def blocks(name, holding=""):
    return [each for each in BLOCKS if each.page.name == name and holding in each.text]


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
