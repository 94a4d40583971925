"""Tests that start real servers and drive Chromium."""
