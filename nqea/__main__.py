"""``python -m nqea`` is the ``nqea`` command."""

from nqea.cli import main

main()
