"""A laboratory's customers, instruments and standards, from its own spreadsheet."""
