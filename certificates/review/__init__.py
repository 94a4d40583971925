"""The review of a submitted session, and its approval or return."""
