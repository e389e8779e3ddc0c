import zoneinfo

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from budgets.models.fields import ProbabilityText
from budgets.models.files import StoredFile
from budgets.models.people import User as User
from budgets.models.record import Record


class RoundingMode(models.TextChoices):
    EA = "ea", "Nearest, but up if over 5 % lower"
    NEAREST = "nearest", "Nearest"
    UP = "up", "Always up"


DIGITS = [(2, "Two"), (1, "One")]


def known_time_zone(name: str) -> None:
    if name not in zoneinfo.available_timezones():
        raise ValidationError("This time zone is not known. Use a name like Europe/Warsaw.")


class Laboratory(Record):
    """The installation's one laboratory."""

    name = models.CharField(max_length=200)
    address = models.TextField(max_length=500, blank=True)
    accreditation_number = models.CharField(max_length=100, blank=True)
    logo = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, editable=False)
    time_zone = models.CharField(max_length=64, default="UTC", validators=[known_time_zone])
    p = ProbabilityText("coverage probability", default="0.95")
    rounding_digits = models.PositiveSmallIntegerField("significant digits of U", choices=DIGITS, default=2)
    rounding_mode = models.CharField("rounding", max_length=10, choices=RoundingMode, default=RoundingMode.EA)
    self_approval = models.BooleanField(
        "reviewers may approve their own work",
        default=False,
        help_text="A laboratory of one always may. Viewers do not count.",
    )

    class Meta:
        verbose_name_plural = "laboratory"
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("laboratory")

    @classmethod
    def current(cls) -> "Laboratory":
        """Unsaved, with the defaults, until someone has filled it in."""
        return cls.objects.first() or cls(id=1)
