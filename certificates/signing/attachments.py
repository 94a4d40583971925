"""Files carried inside a PDF. They are added before signing, so that the signature covers them."""

import io
import json
from collections.abc import Mapping

from pyhanko.pdf_utils import embed
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader

from budgets.engine.specs import BudgetDocument, FitDocument
from certificates.content import Content

DCC_NAME = "certificate.dcc.xml"
CONTENT_NAME = "certificate.json"
MEDIA_TYPES = {"json": "application/json", "xml": "application/xml"}


def documents(content: Content) -> dict[str, BudgetDocument | FitDocument]:
    """Every budget and fit document, by a file name that counts the tables and their points from 1."""
    found: dict[str, BudgetDocument | FitDocument] = {}
    for number, table in enumerate(content.tables, 1):
        for row, point in enumerate(table.points, 1):
            if point.budget:
                found[f"budget-{number:02}-{row:03}.json"] = point.budget
        if table.fit:
            found[f"fit-{number:02}.json"] = table.fit.document
    return found


def as_json(document: Mapping[str, object]) -> bytes:
    return json.dumps(document, ensure_ascii=False, allow_nan=False).encode()


def attach(pdf: bytes, files: Mapping[str, bytes]) -> bytes:
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    # A PDF's name tree must be sorted, and pyHanko only appends to it.
    for name in sorted(files):
        stream = embed.EmbeddedFileObject.from_file_data(
            writer, data=files[name], mime_type=MEDIA_TYPES.get(name.rpartition(".")[2])
        )
        embed.embed_file(writer, embed.FileSpec(file_spec_string=name, file_name=name, embedded_data=stream))
    written = io.BytesIO()
    writer.write(written)
    return written.getvalue()


def attached(pdf: bytes) -> dict[str, bytes]:
    """What `attach` put there, by name."""
    try:
        tree = PdfFileReader(io.BytesIO(pdf)).root["/Names"]["/EmbeddedFiles"]["/Names"]
    except KeyError:
        return {}
    return {str(tree[at]): tree[at + 1].get_object()["/EF"]["/F"].data for at in range(0, len(tree), 2)}
