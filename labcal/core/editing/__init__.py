"""Two people editing one record."""
