"""The upload, and the choice of what each column holds."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.equipment.spreadsheet_import.headers import FIELDS, propose
from instruments.equipment.spreadsheet_import.layout import Offer
from instruments.equipment.spreadsheet_import.sheet import LARGEST_FILE, as_sheet, heads_of
from instruments.equipment.spreadsheet_import.spellings import Spellings
from instruments.readers.table import Question, Table


class UploadForm(forms.Form):
    file = forms.FileField(label=_("Spreadsheet"), help_text=_("CSV, text, xlsx, xls or ods."))

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > LARGEST_FILE:
            size = LARGEST_FILE >> 20
            raise forms.ValidationError(gettext("The file is larger than %(size)d MB.") % {"size": size})
        return self.cleaned_data["file"]


def answers_in(data: QueryDict, questions: Sequence[Question]) -> dict[str, str]:
    given = {question.key: str(data.get(f"answer-{question.key}", "")) for question in questions}
    return {each.key: given[each.key] for each in questions if given[each.key] in dict(each.choices)}


class MappingForm(forms.Form):
    def __init__(self, data: QueryDict, subject: str, table: Table, questions: Sequence[Question]) -> None:
        self.subject, self.table = subject, table
        heads = heads_of(table)
        self.layout = hashlib.sha256(repr(heads).encode()).hexdigest()
        mapping = propose(FIELDS[subject], heads)
        initial = {f"column-{at}": key for key, at in mapping.items()}
        # An answer, such as another sheet, may change the columns: those are then proposed afresh.
        if is_bound := data.get("layout") == self.layout:
            mapping = {
                str(data.get(f"column-{at}")): at for at in range(len(heads)) if data.get(f"column-{at}")
            }
        questions = [*questions, *Spellings(as_sheet(table), mapping).remarks.questions]
        offered = {each.key: each.choices[0][0] for each in questions if isinstance(each, Offer)}
        answers = offered | answers_in(data, questions)
        self.sheet = replace(as_sheet(table), answers=answers)
        chosen = {f"answer-{key}": answer for key, answer in answers.items()}
        super().__init__(data.dict() | chosen if is_bound else None, initial=initial | chosen)
        for question in questions:
            self.fields[f"answer-{question.key}"] = forms.ChoiceField(
                label=question.text, choices=question.choices, widget=forms.RadioSelect
            )
        choices = [("", gettext("Leave out")), *((field.key, field.label) for field in FIELDS[subject])]
        for at, (head, column) in enumerate(zip(heads, table.columns, strict=True)):
            samples = list(dict.fromkeys(str(cell) for cell in column.values if cell))[:3]
            label = head or gettext("Column %(number)d") % {"number": at + 1}
            field = forms.ChoiceField(label=label, choices=choices, required=False)
            field.help_text = Truncator(" · ".join(samples)).chars(70)
            self.fields[f"column-{at}"] = field
        if subject == "instrument":
            label = gettext("Add the customers that LabCal does not have yet")
            self.fields["create_owners"] = forms.BooleanField(label=label, required=False)

    def questions(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("answer-")]

    def columns(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column-")]

    def left_out(self) -> list[str]:
        return [str(field.label) for field in self.columns() if not field.value() and field.help_text]

    def clean(self) -> None:
        self.mapping: dict[str, int] = {}
        for at in range(len(self.table.columns)):
            key = self.cleaned_data.get(f"column-{at}")
            if key and self.mapping.setdefault(key, at) != at:
                self.add_error(f"column-{at}", gettext("Another column fills this field already."))
        for field in FIELDS[self.subject]:
            if field.required and field.key not in self.mapping:
                self.add_error(None, gettext("Choose the column for “%(field)s”.") % {"field": field.label})
