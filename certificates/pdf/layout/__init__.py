"""Type, tables and pages, for any PDF. Nothing here knows what a certificate says."""
