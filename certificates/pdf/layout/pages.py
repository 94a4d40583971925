"""Where the pages break. Done apart from drawing, so that a poor last page can be laid out again."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from reportlab.platypus import CondPageBreak, Flowable, PageBreak, Spacer

# A last page should be at least this full, and may take this much from the page before it.
LEAST_FILL = 0.33
MOST_TAKEN = 0.5
STEP = 20
# Rather than begin a last page, the one before may run this far into the gap above its footer.
OVERRUN = 9


class Together(Flowable):
    """Parts that share a page, unless they are taller than one."""

    def __init__(self, parts: Sequence[Flowable]) -> None:
        super().__init__()
        self.parts = [part for part in parts if not isinstance(part, CondPageBreak)]

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        tall = (
            part.getSpaceBefore() + part.wrap(width, height)[1] + part.getSpaceAfter() for part in self.parts
        )
        return width, sum(tall)


@dataclass
class Page:
    story: list[Flowable]  # all that was left to set when this page began
    placed: list[tuple[Flowable, float]] = field(default_factory=list)  # with its foot, from the top
    used: float = 0
    rest: list[Flowable] = field(default_factory=list)


def paginate(story: Sequence[Flowable], width: float, height: float) -> list[Page]:
    pages = [_fill(list(story), width, height)]
    while pages[-1].rest:
        pages.append(_fill(pages[-1].rest, width, height))
    if len(pages) > 1 and pages[-1].used < LEAST_FILL * height:
        pages[-2:] = _balanced(pages[-2], pages[-1], width, height)
    return pages


def _balanced(before: Page, last: Page, width: float, height: float) -> list[Page]:
    if not (whole := _fill(before.story, width, height + OVERRUN)).rest:
        return [whole]
    for taken in range(STEP, int(MOST_TAKEN * height), STEP):
        shorter = _fill(before.story, width, height, limit=height - taken)
        fuller = _fill(shorter.rest, width, height)
        if fuller.rest or shorter.used < LEAST_FILL * height:
            break
        before, last = shorter, fuller
        if last.used >= LEAST_FILL * height:
            break
    return [before, last]


def _fill(story: list[Flowable], width: float, height: float, limit: float = 0) -> Page:
    page, waiting, gap = Page(story), story[::-1], 0.0
    while waiting:
        part = waiting.pop()
        top = page.used + max(gap, part.getSpaceBefore()) if page.placed else 0
        room = (limit or height) - top
        if isinstance(part, PageBreak | CondPageBreak):
            if page.placed and (isinstance(part, PageBreak) or room < part.height):
                waiting.append(part)
                break
        elif isinstance(part, Spacer):
            gap += part.height
        elif isinstance(part, Together):
            if page.placed and room < part.wrap(width, room)[1] <= height:
                waiting.append(part)
                break
            waiting += part.parts[::-1]
        elif (tall := part.wrap(width, room)[1]) <= room:
            page.used, gap = top + tall, part.getSpaceAfter()
            page.placed.append((part, page.used))
        else:
            first, *later = part.split(width, room) or [None, part]
            if first:
                page.used = top + first.wrap(width, room)[1]
                page.placed.append((first, page.used))
            elif not page.placed and not limit:
                raise ValueError(f"A {type(part).__name__} is taller than a page, and cannot be cut.")
            waiting += later[::-1]
            break
    page.rest = waiting[::-1]
    return page
