"""The upload, and the preview's form, whose fields follow from the file and from earlier choices."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.engine.limits import UNIT_CHARACTERS
from budgets.fields import refusal_beside
from instruments.models import Session
from instruments.readers import read_file
from instruments.readers.table import Column, Table
from instruments.reading_import import mapping, selection
from instruments.reading_import.plan import Choices, open_points
from labcal.core.files import LARGEST_FILE

WHOLE, GROUPED, LOG = "whole", "grouped", "log"
ANSWER = "answer-"


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("File"))

    def clean_file(self) -> tuple[str, bytes]:
        upload = self.cleaned_data["file"]
        if upload.size > LARGEST_FILE:
            raise ValidationError(_("The file is larger than %(size)d MB.") % {"size": LARGEST_FILE >> 20})
        content = upload.read()
        with refusal_beside():
            read_file(content, upload.name)
        return upload.name, content


class QuestionsForm(forms.Form):
    """Always bound: to what was posted, and to proposals wherever that no longer applies."""

    def __init__(self, posted: QueryDict, table: Table) -> None:
        self.values: dict[str, Any] = {}
        super().__init__(self.values)
        self.posted, self.table = posted, table
        for question in table.questions:
            self._choice(ANSWER + question.key, question.text, [("", "—"), *question.choices], "")

    def _choice(
        self, name: str, label: str, options: Sequence[tuple[str, str]], proposal: object, keep: bool = True
    ) -> str:
        self.fields[name] = forms.ChoiceField(label=label, choices=options, required=False)
        given = self.posted.get(name) if keep else None
        self.values[name] = given if given in dict(options) else "" if proposal is None else str(proposal)
        return str(self.values[name])


class PreviewForm(QuestionsForm):
    def __init__(self, posted: QueryDict, session: Session, table: Table) -> None:
        super().__init__(posted, table)
        self.session = session
        self.numbers = [
            (str(at), mapping.heading(each)) for at, each in mapping.number_columns(table).items()
        ]
        self._add_item()
        self._add_columns()
        self._add_rows()

    def _unchanged(self, name: str, *facts: object) -> bool:
        """Whether the fields that depend on `facts` were posted under the same ones."""
        self.fields[name] = forms.CharField(widget=forms.HiddenInput)
        self.values[name] = mapping.digest(*facts)
        return bool(self.posted.get(name) == self.values[name])

    def _add_item(self) -> None:
        file, self.as_left = self.session.procedure.file, False
        self.item = file.items[0]
        if len(file.items) > 1:
            known = (each for each in file.items if mapping.remembered(self.session, self.table, each))
            options = [(each.key, each.title) for each in file.items]
            self.item = file.item(self._choice("item", _("Item"), options, next(known, self.item).key))
        if open_points(self.session, self.item.key, as_left=True):
            stages = [("found", _("As found")), ("left", _("As left"))]
            self.as_left = self._choice("stage", _("Measured"), stages, "left") == "left"
        self.points = open_points(self.session, self.item.key, self.as_left)

    def _add_columns(self) -> None:
        keep = self._unchanged("layout", mapping.signature(self.table, self.item))
        remembered = mapping.remembered(self.session, self.table, self.item)
        proposal = remembered or mapping.proposed(self.table, self.item)
        self.columns: dict[str, int] = {}
        for name, wanted in self.item.columns.items():
            label = f"{wanted.label} ({wanted.unit})" if wanted.unit else wanted.label
            options = [("", _("Not imported")), *self.numbers]
            if not (chosen := self._choice(f"column-{name}", label, options, proposal.get(name), keep)):
                continue
            column, self.columns[name] = self.table.columns[int(chosen)], int(chosen)
            if mapping.can_be_vouched(column, wanted.unit):
                # The tick names its column, so that it does not carry over to another one.
                words = _("%(column)s is in %(unit)s") % {"column": column.name, "unit": wanted.unit or "1"}
                tick = forms.CheckboxInput({"value": chosen})
                self.fields[f"vouched-{name}"] = forms.BooleanField(label=words, required=False, widget=tick)
                self.values[f"vouched-{name}"] = keep and self.posted.get(f"vouched-{name}") == chosen
            if mapping.can_be_restated(column, wanted.unit):
                words = _("Or the unit of %(column)s is") % {"column": column.name}
                self.fields[f"unit-{name}"] = forms.CharField(
                    label=words, required=False, max_length=UNIT_CHARACTERS
                )
                same = self._unchanged(f"stated-{name}", self.values["layout"], chosen)
                self.values[f"unit-{name}"] = self.posted.get(f"unit-{name}", "") if same else ""
        self.is_remembered = bool(remembered) and remembered == self.columns

    def _add_rows(self) -> None:
        table, basis = self.table, (self.values["layout"], self.as_left, self.table.lines[0])
        keep = self._unchanged("points", *basis)
        grouping = selection.grouping_column(table, self.item, self.points)
        usual = LOG if len(table.lines) > selection.LONG_LOG else WHOLE if grouping is None else GROUPED
        modes = [
            (WHOLE, _("The whole file to one point")),
            (GROUPED, _("By a column of nominal values")),
            (LOG, _("A stretch of rows for each point")),
        ]
        self.mode = self._choice("mode", _("Rows go"), modes, usual, keep)
        keep = keep and self.posted.get("shown") == self.mode
        self.fields["shown"], self.values["shown"] = forms.CharField(widget=forms.HiddenInput), self.mode
        if self.mode == WHOLE:
            options = [("", "—"), *((str(point.pk), str(point)) for point in self.points)]
            self._choice("point", _("To the point"), options, options[1][0] if len(options) == 2 else "")
            return
        guide = selection.guiding_column(table, self.item, list(self.columns.values()))
        if self.mode == GROUPED:
            proposal = guide if grouping is None else grouping
            self._choice("guide", _("Column of nominal values"), self.numbers, proposal, keep)
        else:
            self._choice("guide", _("Column to find plateaus in"), self.numbers, guide, keep)
            self._add_spans(keep, self._unchanged("guided", *basis, self.values["guide"]))

    def _add_spans(self, keep: bool, same_guide: bool) -> None:
        """Another guide proposes anew, but only for the points whose rows are still as they were proposed."""
        unit = self.item.points.unit
        spans = {} if same_guide else selection.proposed_spans(self.table, self.guide, unit, self.points)
        for point in self.points:
            first, last, proposal = (f"{name}-{point.pk}" for name in ("first", "last", "proposed"))
            self.fields[first] = forms.IntegerField(required=False, min_value=1)
            self.fields[last] = forms.IntegerField(required=False, min_value=1)
            self.fields[proposal] = forms.CharField(required=False, widget=forms.HiddenInput)
            given = {name: self.posted.get(name, "") for name in (first, last, proposal)}
            by_hand = f"{given[first]}:{given[last]}" != (given[proposal] or ":")
            if same_guide or (keep and by_hand):
                self.values |= given
            else:
                start, end = spans.get(point.pk, ("", ""))
                self.values |= {first: start, last: end, proposal: f"{start}:{end}"}

    @property
    def guide(self) -> Column:
        return self.table.columns[int(self.values["guide"])]

    @cached_property
    def sections(self) -> dict[str, list[Any]]:
        starts = {
            "questions": (ANSWER,),
            "columns": ("item", "stage", "column-", "vouched-", "unit-"),
            "rows": ("mode", "point", "guide"),
        }
        shown = self.visible_fields()
        return {key: [each for each in shown if each.name.startswith(start)] for key, start in starts.items()}

    def span_fields(self) -> list[Any]:
        return [(point, self[f"first-{point.pk}"], self[f"last-{point.pk}"]) for point in self.points]

    def clean(self) -> None:
        self.spans: dict[int, selection.Span] = {}
        if point := self.cleaned_data.get("point"):
            self.spans[int(point)] = (min(self.table.lines), max(self.table.lines))
        for each in self.points if self.mode == LOG else ():
            first, last = (self.cleaned_data.get(f"{end}-{each.pk}") for end in ("first", "last"))
            if first and last:
                self.spans[each.pk] = (first, last)
            elif first or last:
                self.add_error(f"{'last' if first else 'first'}-{each.pk}", _("Give both rows, or neither."))

    def choices(self) -> Choices:
        return Choices(
            item=self.item.key,
            columns=self.columns,
            spans=self.spans,
            group_by=int(self.values["guide"]) if self.mode == GROUPED else None,
            as_left=self.as_left,
            vouched=[name for name in self.columns if self.values.get(f"vouched-{name}")],
            answers=answers_in(self.posted),
            units={name: unit for name in self.columns if (unit := self.cleaned_data.get(f"unit-{name}"))},
        )


def answers_in(posted: QueryDict) -> dict[str, str]:
    given = {name: str(posted[name]) for name in posted if name.startswith(ANSWER)}
    return {name.removeprefix(ANSWER): answer for name, answer in given.items() if answer}
