"""Runs the command line for `python -m fleet`."""

from fleet.cli import main

main()
