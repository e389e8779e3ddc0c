"""The developer's tool behind `scripts/translate`. It is not installed with Labcalc."""
