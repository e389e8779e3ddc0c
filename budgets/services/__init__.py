"""Every write: its permission, its rules and its rows, in one transaction."""
