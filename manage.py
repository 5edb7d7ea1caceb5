#!/usr/bin/env python
"""The same as the `tanpan` command."""

from tanpan.cli import main

if __name__ == "__main__":
    main()
