"""One module for each program that is measured. Each runs as a process of its own, with jobs by name."""
