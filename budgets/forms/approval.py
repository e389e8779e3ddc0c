from django import forms

from budgets.forms.saving import reason_field


class SubmissionForm(forms.Form):
    seen = forms.CharField(required=False)
    reason = reason_field("Why it replaces the last revision", "The report prints this on its first page.")


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(each, each) for each in ("approve", "return", "withdraw")])
    seen = forms.CharField(required=False)
    comment = forms.CharField(
        label="Comment",
        required=False,
        max_length=4000,
        widget=forms.Textarea({"rows": 2}),
        help_text="Needed to return it. The history keeps it; the report does not print it.",
    )
