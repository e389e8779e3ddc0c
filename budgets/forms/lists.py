"""Search and filters of the lists, as they stand in the URL."""

from django import forms

from budgets.models import Instrument
from budgets.models.certificates import Validity


class SearchForm(forms.Form):
    q = forms.CharField(label="Search", required=False, max_length=200, widget=forms.SearchInput)
    validity = forms.ChoiceField(
        label="Certificate", required=False, choices=[("", "Any"), *Validity.choices]
    )


class InstrumentSearchForm(SearchForm):
    status = forms.ChoiceField(required=False, choices=[("", "Any"), *Instrument.Status.choices])
