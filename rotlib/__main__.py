"""`python -m rotlib` is the `rotlib` command."""

import sys

if __name__ == "__main__":
    if not sys.flags.safe_path:
        del sys.path[0]  # the current folder, where a learner's click.py would hide the real one

    from rotlib.cli import main

    main()
