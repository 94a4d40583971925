"""Signing a PDF and checking its signature; the lab's keys, and the manager's page for them."""
