"""A longer, unchanged or shorter interval, by ILAC-G24 / OIML D 10. Plain Python.

Its method 1, the staircase, lengthens the interval of an instrument found within 80 % of its limit, and
shortens that of one found outside. Its method 2 projects the drift. The guide leaves the steps to the
laboratory. They start from the time that really passed, so accepting a proposal does not earn another.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from budgets.engine import rounding
from budgets.engine.messages import _
from instruments.intervals.tracks import DAYS_A_MONTH, Limits, Result, Track

WELL_WITHIN = 0.8
STEP = 0.25
CALIBRATIONS_TO_LENGTHEN = 3
LONGEST_MONTHS = 60
NO_LIMITS = Limits(None, None)

Change = Literal["longer", "unchanged", "shorter", "none"]


@dataclass(frozen=True)
class Proposal:
    change: Change
    months: int | None  # None where nothing can be proposed
    reasons: list[str]


def _amount(figure: str | float, unit: str, digits: int = 4) -> str:
    if not isinstance(figure, str):
        figure = rounding.significant(figure, digits)
        figure = figure.rstrip("0").rstrip(".") if "." in figure else figure
    return f"{figure.replace('-', '−')} {unit}".strip()


def written_limits(limits: Limits, unit: str = "") -> str:
    if limits.lower is None or limits.upper is None:
        sign, limit = ("≤", limits.upper) if limits.lower is None else ("≥", limits.lower)
        return f"{sign} {_amount(limit or 0, unit)}"
    if limits.lower == -limits.upper:
        return f"±{_amount(limits.upper, unit)}"
    return f"{_amount(limits.lower, '')} … {_amount(limits.upper, unit)}"


def _limits(track: Track) -> Limits:
    return track.limits or NO_LIMITS


def _named(track: Track) -> dict[str, object]:
    return {"place": f"{track.item}, {track.point}", "limits": written_limits(_limits(track), track.unit)}


@dataclass(frozen=True)
class Finding:
    """How the instrument came, at one point on one day."""

    track: Track
    day: date
    result: Result

    @property
    def share(self) -> float:
        return _limits(self.track).share(float(self.result.error))

    @property
    def is_outside(self) -> bool:
        return not _limits(self.track).hold(float(self.result.error))

    def __str__(self) -> str:
        named = _named(self.track) | {"day": self.day, "error": _amount(self.result.error, self.track.unit)}
        if self.is_outside:
            return (
                _("On %(day)s it was found off by %(error)s (%(place)s), outside its limit of %(limits)s.")
                % named
            )
        return _(
            "At its worst it was found off by %(error)s (%(place)s, on %(day)s): "
            "%(percent)s %% of its limit of %(limits)s."
        ) % (named | {"percent": rounding.to_places(100 * self.share, 0, "up")})


def _worst(tracks: Sequence[Track], last: int) -> Finding:
    """Over each point's last so many calibrations."""
    found = (
        Finding(track, each.day, each.found or each.final)
        for track in tracks
        for each in track.calibrations[-last:]
    )
    return max(found, key=lambda each: (each.is_outside, each.share))


def _unbroken(track: Track, repaired_on: date | None) -> Track:
    """From the last repair, or the last adjustment whose size is not known."""
    kept = [each for each in track.calibrations if each.day >= (repaired_on or date.min)]
    start = max((at for at, each in enumerate(kept) if not each.found), default=0)
    return replace(track, calibrations=kept[start:])


def _breaks(whole: Sequence[Track], tracks: Sequence[Track], repaired_on: date | None) -> list[str]:
    notes = []
    if repaired_on and any(track.days[0] < repaired_on for track in whole):
        notes.append(_("It was repaired by %(day)s, so earlier results do not count.") % {"day": repaired_on})
    blind = [each.day for track in whole for each in track.calibrations[1:] if not each.found]
    if blind and max(blind) > (repaired_on or date.min):
        text = _("On %(day)s it was adjusted with no results as found, so earlier results do not count.")
        notes.append(text % {"day": max(blind)})
    if known := [
        each.day
        for track in tracks
        for each in track.calibrations
        if each.found and each.left and track.days[1:]
    ]:
        text = _("It was last adjusted on %(day)s. The drift leaves out each adjustment's own step.")
        notes.append(text % {"day": max(known)})
    return notes


def _drift_words(track: Track) -> str:
    if track.months_to_limit > 2 * LONGEST_MONTHS:
        return _("At its drift so far, no point reaches its limit within ten years.")
    return _(
        "It drifts by %(drift)s a year (%(place)s). From %(error)s on %(day)s, "
        "that reaches its limit of %(limits)s after %(months)s months."
    ) % (
        _named(track)
        | {
            "drift": _amount(12 * (track.drift or 0), track.unit, 2),
            "error": _amount(track.calibrations[-1].final.error, track.unit),
            "day": track.days[-1],
            "months": rounding.to_places(track.months_to_limit, 1, "down"),
        }
    )


def _months_between(earlier: date, later: date) -> int:
    return max(round((later - earlier).days / DAYS_A_MONTH), 1)


def _why_not_longer(tracks: Sequence[Track], interval: int, longer: int, gap: int) -> str:
    if _worst(tracks, 2).share > WELL_WITHIN:
        return _(
            "For a longer interval, its last two calibrations must find it within 80 percent of its limit."
        )
    if min(len(track.days) for track in tracks) < CALIBRATIONS_TO_LENGTHEN:
        return _("A longer interval needs three calibrations at every point.")
    if interval >= LONGEST_MONTHS:
        return _("No interval beyond five years is proposed.")
    if longer <= interval:
        text = _(
            "Its last two calibrations lay %(gap)d months apart, which does not support a longer interval."
        )
        return text % {"gap": gap}
    for track in tracks:
        last = track.calibrations[-1].final
        ends = (float(last.error), float(last.error) + (track.drift or 0) * longer)
        if not all(_limits(track).hold(error, float(last.U)) for error in ends):
            return _(
                "Over %(months)d months, its error with U = %(U)s added would not stay "
                "within its limit of %(limits)s (%(place)s)."
            ) % (_named(track) | {"months": longer, "U": _amount(last.U, track.unit)})
    return ""


def _after_failure(failed: Finding, interval: int, gap: int, soonest: Track) -> Proposal:
    """A step below the time in which it went outside, and no longer than its drift allows."""
    months, reasons = min(interval, math.floor(gap * (1 - STEP))), [str(failed)]
    reasons.append(
        _("It went outside within %(gap)d months, so the interval should be at least a quarter less.")
        % {"gap": gap}
    )
    if soonest.months_to_limit < months:
        months = math.floor(soonest.months_to_limit)
        reasons.append(_drift_words(soonest))
    months = max(months, 1)
    return Proposal("shorter" if months < interval else "unchanged", months, reasons)


def _judged(tracks: Sequence[Track], interval: int, gap: int) -> Proposal:
    # A point that is outside already has no time left to project; `propose` says so in words.
    inside = [each for each in tracks if _limits(each).hold(float(each.calibrations[-1].final.error))]
    soonest = min(inside or [replace(tracks[0], limits=None)], key=lambda track: track.months_to_limit)
    if (latest := _worst(tracks, 1)).is_outside:
        days = latest.track.days
        return _after_failure(latest, interval, _months_between(*days[-2:]) if days[1:] else gap, soonest)
    reasons = [str(_worst(tracks, 2)), _drift_words(soonest)]
    if (lasts := max(soonest.months_to_limit, 1)) < interval:
        return Proposal("shorter", math.floor(lasts), reasons)
    shown = min(interval, gap)
    longer = min(max(math.floor(shown * (1 + STEP)), shown + 1), LONGEST_MONTHS)
    if why := _why_not_longer(tracks, interval, longer, gap):
        return Proposal("unchanged", interval, [*reasons, why])
    holds = _("With U added, every point stays within its limit for %(months)d months.") % {"months": longer}
    return Proposal("longer", longer, [*reasons, holds])


def propose(whole: Sequence[Track], interval: int | None, repaired_on: date | None = None) -> Proposal:
    """`interval` is the present one, in months."""
    if not whole:
        return Proposal("none", None, [_("No certificate gives its errors yet.")])
    limited = [track for track in whole if track.limits]
    if not limited:
        why = _(
            "No error limit is known. Its ranges must give one, "
            "and the procedure must say that its result is the instrument's error."
        )
        return Proposal("none", None, [why])
    tracks = [each for track in limited if (each := _unbroken(track, repaired_on)).calibrations]
    notes = _breaks(limited, tracks, repaired_on)
    if len(limited) < len(whole):
        notes.append(_("Points with no error limit do not count."))
    if not all(_limits(track).hold(float(track.calibrations[-1].final.error)) for track in tracks):
        notes.append(
            _("It was left outside its limit. No interval mends that: it needs adjustment or repair.")
        )
    days = max((track.days for track in tracks), key=len, default=[])
    brief = len(days) < 2 or (days[-1] - days[0]).days < (interval or 12) * DAYS_A_MONTH / 2
    if len(days) < 2 or (brief and not _worst(tracks, 1).is_outside):
        short = _("The history is too short: it needs two calibrations, at least half an interval apart.")
        return Proposal("none", None, [short, *notes])
    gap = _months_between(*days[-2:])
    if not interval:
        text = _("It has no interval, so the %(gap)d months between its last two calibrations stand for one.")
        notes.append(text % {"gap": gap})
    proposal = _judged(tracks, interval or gap, gap)
    return replace(proposal, reasons=[*proposal.reasons, *notes])
