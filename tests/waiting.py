"""Tests wait for a condition and never for a time, which a busy machine would overrun."""

import time


def wait_for(condition, patience=120):
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came to hold"
        time.sleep(0.1)
    return result
