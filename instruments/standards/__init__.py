"""The laboratory's standards: their certificates, validity and drift."""
