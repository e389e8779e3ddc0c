"""The results of daily use as sentences and tables, and the bench card."""
