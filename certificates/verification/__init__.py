"""Whether a certificate is genuine, still stands, and has the right figures."""
