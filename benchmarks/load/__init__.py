"""Twenty people at once, against real servers. See docs/performance.md."""
