"""``python -m survperm`` is the ``survperm`` command."""

import sys

from survperm.cli import main

if __name__ == "__main__":
    sys.exit(main())
