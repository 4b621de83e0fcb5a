import os
import sys

# `python -m` searches the current folder first, where a random.py would shadow Python's own.
if sys.path[0] == os.getcwd():  # noqa: PTH109
    del sys.path[0]

from lotlife.cli.main import main

main()
