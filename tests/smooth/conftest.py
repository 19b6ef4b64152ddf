import pytest
from mpmath import mp


@pytest.fixture(autouse=True)
def fifteen_digits():
    with mp.workdps(15):
        yield
