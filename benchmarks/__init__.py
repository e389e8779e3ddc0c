"""Measurements of speed, as ratios within one run. `benchmarks/run` starts them."""
