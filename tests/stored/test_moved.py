import pytest

from budgets.admin import laboratory, people
from budgets.views import common, downloads, removal, results


def test_released_names_stay_where_they_were():
    assert laboratory.PeopleAdmin is people.PeopleAdmin
    assert common.deletion is removal.deletion
    assert results.pdf is downloads.pdf
    with pytest.raises(AttributeError):
        results.never_there  # noqa: B018
