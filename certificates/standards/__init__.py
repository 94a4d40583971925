"""Certificates that this laboratory issued for its own standards, and the chain of traceability."""
