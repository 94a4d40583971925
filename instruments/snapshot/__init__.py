"""The frozen copy of a session. Nothing here uses the database."""
