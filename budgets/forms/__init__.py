"""Forms turn what was typed into records, and put each problem at its field."""
