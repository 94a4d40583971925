"""Sentences and punctuation that the page, the PDF and the DCC share."""
