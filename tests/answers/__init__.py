"""Answers that students might give, one module per sheet, written without the code under test.

RIGHT maps each task to several different right answers. WRONG maps it to (mistake, answer) pairs,
where the mistake is None if no name should be given.
"""
