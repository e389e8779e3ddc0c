"""From a result to tables, charts, text and the PDF. No database here."""
