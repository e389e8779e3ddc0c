#!/usr/bin/env python3
from labcalc.cli import main

if __name__ == "__main__":
    main()
