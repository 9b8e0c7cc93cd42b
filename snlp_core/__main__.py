"""`python -m snlp_core` is `snlp`."""

from snlp_core.cli.main import main

main()
