import pytest

from verified_maxcon.verification import fast


@pytest.fixture
def needs_fast():
    if not fast.is_available():
        pytest.skip("the fast checker is not compiled")
