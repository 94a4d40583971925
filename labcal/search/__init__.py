"""The search box in the header."""
