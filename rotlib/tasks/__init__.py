"""What each exercise asks: its inputs, reference answer, hints and known mistakes.

One module per sheet, named after it, lists its tasks in `TASKS`.
"""

__all__: list[str] = []
