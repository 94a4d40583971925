"""One thing that a check has found."""

from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy

from instruments.models import Point


class Level(TextChoices):
    BLOCKS = "blocks", gettext_lazy("Blocks")
    ACKNOWLEDGE = "acknowledge", gettext_lazy("The reviewer must acknowledge")
    REASON = "reason", gettext_lazy("Deviation")
    INFORMS = "informs", gettext_lazy("Note")


@dataclass(frozen=True)
class Finding:
    level: Level
    text: str
    key: str = ""  # names the written reason that a deviation needs, or the reviewer's tick
    point: Point | None = None
    reason: str = ""  # of a deviation that has one already

    @property
    def asks_for_reason(self) -> bool:
        return self.level == Level.REASON and not self.reason

    @property
    def needs_acknowledgement(self) -> bool:
        return self.level == Level.ACKNOWLEDGE
