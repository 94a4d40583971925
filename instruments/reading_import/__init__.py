"""From an uploaded file to a session's readings, or to an instrument's coefficients."""
