"""A QR code. ReportLab's own drawing of one would name a font that is not embedded."""

from reportlab.platypus import Flowable

from labcal.core import qr

SIDE = 72


class QrCode(Flowable):
    """Leave a margin of white around it."""

    def __init__(self, address: str) -> None:
        super().__init__()
        self.symbol = qr.encode(address)
        self.width = self.height = SIDE

    def draw(self) -> None:
        self.canv.translate(0, SIDE)
        self.canv.scale(SIDE / self.symbol.side, -SIDE / self.symbol.side)
        # One path, so that no viewer shows seams between the rows.
        path = self.canv.beginPath()
        for x, y, length in self.symbol.runs:
            path.rect(x, y, length, 1)
        self.canv.setFillColor("#000000")
        self.canv.drawPath(path, stroke=0, fill=1)
