import zoneinfo
from functools import cache
from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm

from budgets.forms.numbers import ProbabilityField
from budgets.forms.uploads import UploadForm
from budgets.models import Laboratory, User
from budgets.services.files import check_logo


@cache
def _time_zones() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in sorted(zoneinfo.available_timezones() - {"localtime"})]


class LaboratoryForm(UploadForm[Laboratory]):
    file_attribute = "logo"
    upload = forms.FileField(
        required=False, max_length=255, label="Logo", help_text="PNG or JPEG, for reports."
    )
    time_zone = forms.ChoiceField(choices=_time_zones)
    p = ProbabilityField()

    class Meta(UploadForm.Meta):
        model = Laboratory
        fields = [
            "name",
            "address",
            "accreditation_number",
            "time_zone",
            "p",
            "rounding_digits",
            "rounding_mode",
            "self_approval",
        ]
        widgets = {"address": forms.Textarea({"rows": 3})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["p"] = ProbabilityField.as_typed(self.instance.p)

    def check_content(self, content: bytes) -> None:
        check_logo(content)


class SetupForm(UserCreationForm[User]):
    laboratory = forms.CharField(label="Name of the laboratory", max_length=200)
    time_zone = forms.ChoiceField(choices=_time_zones, initial="UTC")
    examples = forms.BooleanField(
        label="Add example data: a balance, a thermometer and a pressure gauge", required=False
    )

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].help_text = self.fields["password2"].help_text = ""
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["password1"].help_text = "At least 8 characters, and not a common password."
