"""Dates are year-month-day in Polish too."""

DATE_FORMAT = SHORT_DATE_FORMAT = "Y-m-d"
DATETIME_FORMAT = SHORT_DATETIME_FORMAT = "Y-m-d H:i"
DATE_INPUT_FORMATS = ["%Y-%m-%d"]
DATETIME_INPUT_FORMATS = ["%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M"]
# Django's comma would also reach SVG attributes and fields' values. The filters `plain` and `figure` set it.
DECIMAL_SEPARATOR = "."
