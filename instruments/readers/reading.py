"""The way of every file: decode or unpack it, offer it to the makers' formats, then find its table."""

from collections.abc import Mapping

from budgets.engine import Refusal
from budgets.engine.messages import _
from budgets.engine.refusal import excerpt
from instruments.readers import decoding, layout, limits, makers, overloads, splitting, workbooks
from instruments.readers.columns import build_table
from instruments.readers.remarks import Remarks
from instruments.readers.table import Table


def read_file(
    data: bytes,
    name: str = "",
    *,
    answers: Mapping[str, str] | None = None,
    keep_text: bool = False,
    as_text: bool = False,
) -> Table:
    """The table in a file, known by its content: `name` is only for the refusal's message.

    `answers` answers the table's questions by key. `as_text` leaves all but dates as they are written.
    """
    remarks = Remarks(answers)
    try:
        table = _read(data, remarks, keep_text, as_text)
    except Refusal as refusal:
        raise refusal.within(excerpt(name, 100), ()) from None
    overloads.take_out(table, remarks)
    table.warnings[:0] = remarks.warnings
    table.questions[:0] = remarks.questions
    return table


def _read(data: bytes, remarks: Remarks, keep_text: bool, as_text: bool) -> Table:
    if len(data) > limits.FILE_BYTES:
        raise Refusal(_("The file is larger than %(limit)s MB.") % {"limit": limits.FILE_BYTES // 2**20})
    answers = remarks.answers
    if workbooks.is_workbook(data):
        sheets = workbooks.unpack(data)
        if not as_text and (table := makers.read_sheets(sheets, answers=answers, keep_text=keep_text)):
            return table
        grid = workbooks.choose_sheet(sheets, remarks, readings=not as_text)
        del sheets
    else:
        text = decoding.decode(data, remarks)
        limits.check_extent(text.count("\n"), 1)
        if not as_text and (table := makers.read_text(text, answers=answers, keep_text=keep_text)):
            return table
        grid = splitting.split(text, remarks, readings=not as_text)
        del text
    found = layout.find_table(grid, remarks, as_text)
    return build_table(
        found.names,
        found.units,
        found.rows,
        found.lines,
        answers=answers,
        keep_text=keep_text,
        as_text=as_text,
        separator=grid.separator,
    )
