"""Search, sorting and paging of a list, all taken from the URL."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, Q, QuerySet

from budgets.forms.lists import SearchForm
from budgets.models.certificates import Validity

_PAGE_SIZE = 50


@dataclass(frozen=True)
class SortHead:
    label: str
    next_sort: str
    direction: str


def matching(records: QuerySet[Any], words: str, searched: Sequence[str]) -> QuerySet[Any]:
    """Those that have each word in one of the fields."""
    for word in words.split():
        # SQLite's LIKE ignores the case of ASCII letters only.
        lookup, pattern = ("icontains", word) if word.isascii() else ("iregex", re.escape(word))
        records = records.filter(Q(*((f"{name}__{lookup}", pattern) for name in searched), _connector=Q.OR))
    return records


def listing(
    records: QuerySet[Any],
    form: SearchForm,
    *,
    searched: Sequence[str],
    sorts: Mapping[str, str],
    default: str,
) -> dict[str, Any]:
    """`sorts` maps each column's field to its head. The records must have a `valid_until`."""
    form.is_valid()
    records = matching(records, form.cleaned_data.get("q", ""), searched)
    if validity := form.cleaned_data.get("validity"):
        records = records.filter(Validity(validity).condition)
    sort = form.data.get("sort", "")
    sort = sort if sort.removeprefix("-") in sorts else default
    name, descending = sort.removeprefix("-"), sort.startswith("-")
    order = F(name).desc(nulls_last=True) if descending else F(name).asc(nulls_last=True)
    direction = "descending" if descending else "ascending"
    return {
        "search": form,
        "sort": sort,
        "heads": [
            SortHead(label, f"-{key}" if key == sort else key, direction if key == name else "")
            for key, label in sorts.items()
        ],
        "page": Paginator(records.order_by(order, "pk"), _PAGE_SIZE).get_page(form.data.get("page")),
    }
