"""Search and filters of the lists, as they stand in the URL."""

from django import forms

from budgets.models import Budget, Change, Instrument
from budgets.models.certificates import Validity


class SearchForm(forms.Form):
    q = forms.CharField(label="Search", required=False, max_length=200, widget=forms.SearchInput)
    validity = forms.ChoiceField(
        label="Certificate", required=False, choices=[("", "Any"), *Validity.choices]
    )


class BudgetSearchForm(SearchForm):
    state = forms.ChoiceField(
        required=False,
        choices=[
            ("", "Any in use"),
            *Budget.State.choices,
            ("out-of-date", "Out of date"),
            ("retired", "Retired"),
        ],
    )


class HistorySearchForm(forms.Form):
    q = SearchForm.base_fields["q"]
    kind = forms.ChoiceField(label="Record", required=False, choices=[("", "Any"), *Change.Kind.choices])
    action = forms.ChoiceField(required=False, choices=[("", "Any"), *Change.Action.choices])


class InstrumentSearchForm(SearchForm):
    status = forms.ChoiceField(required=False, choices=[("", "Any"), *Instrument.Status.choices])
