"""Tells Sea-Bird's files apart, by what they hold rather than by their names."""

import re

from budgets.engine import Refusal
from budgets.engine.messages import _
from instruments.readers.makers import seabird_cnv, seabird_text, seabird_upload, seabird_xml
from instruments.readers.table import Table

DATA_FILE = re.compile(r"^\* *Sea-Bird (.{0,60}?) *Data File|^# *nquan *=|^# *name 0 *=", re.M)
XML = re.compile(r"<SBE_InstrumentConfiguration|<\w+ +SensorID *=")
CAL = re.compile(r"^ {0,9}(?:INSTRUMENT_TYPE|[TCPO]CALDATE) *=", re.M | re.I)
GETCC = re.compile(r"<CalibrationCoefficients\s+DeviceType")
DC = re.compile(
    r"^[* \t]{0,9}(?:temperature|conductivity|pressure)\b[^:\n]{0,80}:[^:\n]{0,40}\n"
    r"[*\s]{0,40}(?:T?A0|C?G|TG|PA0|U0|P?C1) *=",
    re.M | re.I,
)


def _unix(text: str) -> str:
    # Not splitlines(), which also breaks at characters that Latin-1 text can hold.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _sensors(table: Table, header: list[str], model: str) -> None:
    """The configuration is what the data were converted with, so it comes before the instrument's own."""
    text = "\n".join(header)
    if (start := text.find("<Sensors")) >= 0:
        seabird_xml.read_sensors(table, "".join(text[start:].partition("</Sensors>")[:2]), model)
    if not table.sensors:
        seabird_xml.read_getcc(table, text)
        seabird_text.read_replies(table, header, model)
    if not table.sensors:
        seabird_cnv.read_listed_sensors(table, header)


def _data_file(lines: list[str], model: str, keep_text: bool) -> Table:
    end = next((index for index, line in enumerate(lines) if line.lstrip().startswith("*END*")), None)
    if end is None:
        raise Refusal(_("This Sea-Bird file has no line “*END*” below its header. Use the .cnv or .asc."))
    table, header = Table(), [line.replace("\xa0", " ").lstrip("*# \t").rstrip() for line in lines[:end]]
    try:
        _sensors(table, header, model)
    except Refusal as fault:  # the readings do not depend on them
        table = Table(warnings=[_("The sensors in the header were not read. %(why)s") % {"why": fault}])
    if any(map(seabird_cnv.NAME.match, header)):
        seabird_cnv.read_rows(table, header, lines, end + 1, keep_text)
        return table
    if any(re.fullmatch(r"[0-9A-F]{10,}", line.strip()) for line in lines[end + 1 : end + 6]):
        raise Refusal(_("This is raw Sea-Bird data (.hex). Convert it to .cnv in SBE Data Processing."))
    seabird_upload.read_samples(table, "\n".join(header), model, lines, end + 1, keep_text)
    return table


def _capture(lines: list[str], keep_text: bool) -> Table:
    table, replies = Table(), [line.lstrip("* \t").rstrip() for line in lines]
    _sensors(table, replies, "")
    model = next((found[1] for found in map(seabird_text.BANNER.match, replies) if found), "")
    # Samples that were asked for between the commands. The rest is conversation, and not rows.
    samples = [line if re.match(r"#? *-?\d+\.\d+ *,", line) else "" for line in replies]
    seabird_upload.read_samples(table, "\n".join(replies), model, samples, 0, keep_text)
    return table


def read(text: str, keep_text: bool) -> Table | None:
    head = _unix(text[:100_000])
    if found := DATA_FILE.search(head):
        table = _data_file(_unix(text).replace("\x1a", "").split("\n"), found[1] or "", keep_text)
    elif head.lstrip().startswith("<") and XML.search(head):
        table = Table()
        seabird_xml.read_sensors(table, text)
    elif CAL.search(head[:2000]):
        table = seabird_text.read_cal(_unix(text).replace("\x1a", "").split("\n"))
    elif GETCC.search(head) or DC.search(head) or _status(head):
        table = _capture(_unix(text).split("\n"), keep_text)
    else:
        return None
    if not table.columns and not table.sensors:
        raise Refusal(_("This Sea-Bird file holds neither readings nor coefficients."))
    return table


def _status(head: str) -> bool:
    """A reply to DS alone. A banner without a prompt may be the title of somebody's own table."""
    return "S>" in head and any(seabird_text.BANNER.match(line.strip()) for line in head.split("\n", 50)[:50])
