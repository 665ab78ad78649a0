"""`python -m qasmshadow`."""

from qasmshadow.cli.main import main

main()
