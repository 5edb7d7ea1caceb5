"""How much of a sweep is run. A sweep is a test that tries the same thing on many cases.

The default run tries a quarter of the cases, always the same ones. `--thorough`, or naming a file, tries them all.
"""

import math
import random

ONE_IN = 4
whole = True
"""Set by conftest.py before any test is imported."""


def examples(count):
    """How many to try, of `count` in a whole sweep."""
    return count if whole else math.ceil(count / ONE_IN)


def some(cases):
    """The cases to try, in their order."""
    cases = list(cases)
    chosen = random.Random(0).sample(range(len(cases)), examples(len(cases)))
    return [cases[index] for index in sorted(chosen)]
