"""Stands in for a later release: new tables with every kind of column, and migrations that can go wrong."""
