"""Checking answers: `check` and `hint` for a notebook, and `assess` underneath them."""

from ._assess import assess
from ._notebook import check, hint
from ._verdict import Verdict

__all__ = ["Verdict", "assess", "check", "hint"]
