"""What a single row looks like: readings, a comment, units, a setting or a summary."""

import re
from collections.abc import Sequence

from instruments.readers import dates
from instruments.readers.cells import bare_unit, is_missing, is_overload, is_unit, is_value
from instruments.readers.row_units import UNIT_HEAD
from instruments.readers.splitting import COMMENT

Row = Sequence[str]
RULE = re.compile(r"[-=_+*:| ]*[-=_]{3}[-=_+*:| ]*")
_FAULT = re.compile(
    r"(?:err(?:or)?|fault|fail(?:ed)?|bad|open|over|under|ошибка|сбой|错误)[ .\d]*|#.*[!?]", re.I
)
_QUALIFIER = r"(?:grand|overall|sample|sensor|probe|device|logger|arithmetic|rel\.?|relative|exp\.?) "
_ENDING = (
    r"(?: (?:values?|readings?|of .{1,20}|значение|арифметическое|арифм\.?))?"
    r"\.? ?(?:[(\[].{0,20}[)\]])? ?%?[:：=]?"
)
# Labels that no reading has.
_SUMMARY = re.compile(
    rf"(?:{_QUALIFIER})?(?:(?:sub)?totals?|sum|mean|average|avg|median|variance|r?sd|s\.d|std|st\.?dev(?:\.?[sp])?"
    r"|(?:std\.?|standard)[ _]?(?:dev(?:iation)?|err(?:or)?|uncertainty)|s/n|serial(?: ?(?:number|no|#))?"
    r"|mittel(?:wert)?|summe|standardabweichung|seriennummer|moyenne|écart[- ]type|promedio|desviación.{0,10}"
    r"|итого|всего|сумма|средн(?:ее|\.)|ср\. ?знач(?:ение)?|медиана|ско"
    r"|(?:ст\.|станд\.|стандартное) ?откл(?:онение)?"
    r"|(?:зав\.|заводской|серийный) ?(?:номер|№)"
    r"|合计|总计|平均值?|均值|标准偏?差|实验标准偏?差|序列号|出厂编号)" + _ENDING,
    re.IGNORECASE,
)
# These may also name a point, as a balance's loads Min and Max do.
_MAYBE_SUMMARY = re.compile(
    r"(?:min(?:imum)?|max(?:imum)?|range|span|spread|count|n|s|σ|cv|p-p|channel|ch|id|мин(?:имум)?|макс(?:имум)?"
    r"|минимальное|максимальное|размах|канал|最[大小]值?|极差|通道)" + _ENDING,
    re.IGNORECASE,
)
_ASSIGNS = re.compile(r"[^(\[=]{3,}=.*")


def filled(row: Row) -> int:
    return len(row) - row.count("")


def wording(row: Row) -> Row:
    """What a repeated head has in common with the first."""
    return tuple(" ".join(cell.split()) for cell in row if cell)


def is_gap(cell: str) -> bool:
    """Whether a cell stands where a value could not be given."""
    return is_missing(cell) or is_overload(cell)


def is_fault(cell: str) -> bool:
    return bool(_FAULT.fullmatch(cell)) or is_overload(cell)


def kinds(row: Row) -> str:
    """A letter for each cell: n for a number, t for a date or time, w for a word, and a space for none."""
    return "".join(
        " " if is_gap(cell) else "w" if not is_value(cell) else "t" if dates.readings(cell) else "n"
        for cell in row[:60]
    ).rstrip()


def tally(row: Row, typed: list[int]) -> tuple[int, int]:
    """Of the cells that should be values, how many are, and how many are words."""
    cells = [row[index] for index in typed if index < len(row) and not is_missing(row[index])]
    values = sum(map(is_value, cells))
    return values, len(cells) - values


def is_data(row: Row, typed: list[int]) -> bool:
    values, words = tally(row, typed)
    overloads = sum(is_overload(row[index]) for index in typed if index < len(row))
    return (values > words - overloads or 0 < overloads == words) and not is_comment(row, typed)


def is_comment(row: Row, typed: list[int]) -> bool:
    if not row[0].startswith(COMMENT) or is_missing(row[0]) or row[0] == "%":
        return False
    # "#3" labels a row, and "#DIV/0!" is a spreadsheet's fault in one.
    label = len(row[0]) > 1 and ((row[0][1].isalnum() and 0 not in typed) or row[0].endswith(("!", "?")))
    return not (label and filled(row) > 1)


def is_setting(row: Row) -> bool:
    """As "Unit = m" or "Operator:, Li", whatever divides it."""
    cells = [cell[:200] for cell in row if cell]
    if any(cell.startswith("=") or cell.endswith("=") for cell in cells):
        return True
    if len(cells) == 2 and cells[0].endswith((":", "：")) and not cells[1].endswith((":", "：")):
        return True
    return bool(_ASSIGNS.fullmatch(cells[0])) and not all(map(_ASSIGNS.fullmatch, cells))


def is_labelled(row: Row, typed: list[int]) -> bool:
    """Whether the row opens with a word where the readings have a value."""
    at, lead = next((at, cell) for at, cell in enumerate(row) if cell)
    return at in typed and lead[0].isalpha() and not (is_value(lead) or is_missing(lead) or is_fault(lead))


def is_summary(label: str) -> bool:
    return len(label) < 60 and bool(_SUMMARY.fullmatch(label))


def may_be_summary(label: str) -> bool:
    return len(label) < 60 and bool(_MAYBE_SUMMARY.fullmatch(label))


def without_unit_label(row: Row) -> Row:
    return ["", *row[1:]] if len(row) > 1 and UNIT_HEAD.match(row[0]) else row


def is_units(row: Row, typed: list[int]) -> bool:
    cells = [cell for cell in row if not is_missing(cell)]
    if not cells or any(is_value(cell) and cell != "1" for cell in cells):
        return False
    known = [cell for cell in cells if is_unit(cell.removeprefix("# ")) or bare_unit(cell) != cell]
    if not typed:
        return len(known) == len(cells) and any(len(cell) > 1 for cell in known)
    under_values = [row[index] for index in typed if index < len(row) and not is_missing(row[index])]
    return (
        (any(cell in known for cell in under_values) or (len(known) == len(cells) and len(known[0]) > 1))
        and under_values.count("1") < len(known) + 1
        and not is_data(row, typed)
    )
