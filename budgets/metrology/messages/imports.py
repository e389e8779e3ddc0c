"""What the importers refuse, ask, warn of and skip."""

_ACCEPTED = "Labcalc reads pasted text, CSV, TXT, XLSX, XLS and ODS files, and certificates as DCC XML."

IMPORTS = {
    "file-too-large": "The file is over {limit} MB. " + _ACCEPTED,
    "unpacks-too-large": "The workbook unpacks to over {limit} MB. Save only the sheet that is needed.",
    "too-many-rows": "A file may have up to {rows} rows and {cells} cells. Split it.",
    "too-many-columns": "A table may have up to {limit} columns, and fewer if it has many rows. Split it.",
    "too-many-series": "A file may bring up to {limit} series. Check what its columns are, or split it.",
    "pdf-or-picture": "A PDF or a picture cannot be read. Copy its table and paste that. " + _ACCEPTED,
    "empty-file": "The file is empty. " + _ACCEPTED,
    "not-a-data-file": "This is neither text nor a workbook. " + _ACCEPTED,
    "damaged-workbook": "This workbook is damaged, locked with a password or too large to open. " + _ACCEPTED,
    "xml-is-no-table": "An XML file can only be read as a certificate. " + _ACCEPTED,
    "xml-with-entities": "XML with a DOCTYPE or entities is not read. A DCC has neither.",
    "xml-too-deep": "The XML is nested more than {limit} deep, which no DCC is.",
    "damaged-xml": "The XML is damaged or cut off: {detail}.",
    "not-a-dcc": "This XML is not a Digital Calibration Certificate. " + _ACCEPTED,
    "columns-differ": "In the table at line {line}, “{head}” has another number of values than the rest.",
    "more-cells-than-heads": (
        "Line {line} has more cells than there are heads: the separator also stands inside numbers. "
        "Save the file with semicolons or tabs."
    ),
    "no-readings-found": "No series of two or more readings was found. Check the separator and the columns.",
    "no-table-of-errors": (
        "The file has no table of errors. It needs a nominal or reference value with an error, a correction, "
        "or an indication of the same quantity. Say which columns these are."
    ),
    "no-uncertainty": "The table at line {line} has no uncertainties. Say which column is U, or add it.",
    "no-register": "No row of heads with an inventory number was found. Say which column holds it.",
    "not-a-figure": "Line {line}: “{text}” is not a number in this column's unit. Correct it, or skip it.",
    "missing-figure": "Line {line} lacks a figure that the other lines have. Give it, or skip the line.",
    "which-comma": "Line {line}: the comma in “{text}” could be the decimal mark or separate thousands.",
    "which-point": "Line {line}: among decimal commas, the point in “{text}” could separate thousands.",
    "which-date": "In a date like “{text}”, day and month could be either way round.",
    "which-layout": "The table at line {line} has no heads: its series could be its columns or its rows.",
    "heads-or-readings": "Line {line} ({text}) could hold the nominal values or the first readings.",
    "summary-or-readings": "From line {line} on, the figures could be readings, or a summary like the mean.",
    "guessed-encoding": "The file does not say its encoding, and was read as {encoding}. Check the names.",
    "unit-in-capitals": "The unit {unit} may be {meant} in capitals. Check the size of the figures.",
    "load-changed": "The readings settle at {count} different levels, so the load was probably changed.",
    "columns-not-used": "These columns are not taken as readings: {heads}.",
    "assumed-k": "The file states no coverage factor, so k = 2 is proposed. Check it on the certificate.",
    "standard-u": "The column u is taken as a standard uncertainty, and multiplied by k to give U.",
    "relative-figures": "Relative errors or uncertainties were multiplied by their nominal value.",
    "sign-differs": (
        "The errors have the opposite sign to indication − reference. Check whether they are corrections."
    ),
    "irregular-dcc": "The file's namespaces, units or text depart from the DCC schema. Check the result.",
    "unreadable-cell": "Line {line}: “{text}” cannot be read as “{head}”. Correct it, or skip it.",
    "due-from-interval": "With no column of due dates, each is the last calibration plus its interval.",
    "above-the-table": "Text above the table",
    "not-in-a-table": "Not part of a table",
    "rule": "A rule",
    "summary": "A summary, not a reading",
    "side-summary": "A summary beside the table; the line's other cells are used",
    "no-readings": "No reading in it",
    "single-reading": "A single reading is no series",
    "overload": "An overload",
    "unstable": "An unstable reading",
    "no-unit": "No unit, so unstable or cut off",
    "cut-off": "Cut off",
    "not-a-reading": "Not a reading",
    "between-levels": "Between two levels",
    "by-choice": "Skipped by your choice",
    "no-error": "No error in it",
    "no-errors": "Its table has no errors",
    "other-test": "A test of repeatability or eccentricity",
    "no-inventory-number": "No inventory number",
}
