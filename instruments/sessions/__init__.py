"""A calibration session, from its opening to its submission."""
