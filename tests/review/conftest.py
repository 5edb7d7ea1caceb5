import pytest

from tests.support import MIAOLI


@pytest.fixture
def reviewer(sign_in):
    return sign_in("reviewer", MIAOLI, username="reviewer")
