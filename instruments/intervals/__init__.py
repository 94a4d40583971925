"""An instrument's errors from calibration to calibration, and the interval that they suggest."""
