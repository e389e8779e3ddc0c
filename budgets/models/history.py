from django.conf import settings
from django.db import models
from django.utils import timezone

from budgets.models.files import StoredFile
from budgets.models.record import Frozen, FrozenRecords


class NeverChanged(models.Manager["Change"]):
    def get_queryset(self) -> models.QuerySet["Change"]:
        return FrozenRecords(self.model, using=self._db)


class Change(Frozen):
    """An entry of the history. It names its record without a key, since it outlives a deleted one."""

    class Action(models.TextChoices):
        CREATED = "created", "Created"
        CHANGED = "changed", "Changed"
        DELETED = "deleted", "Deleted"
        RETIRED = "retired", "Retired"
        REINSTATED = "reinstated", "Reinstated"
        SUBMITTED = "submitted", "Submitted"
        WITHDRAWN = "withdrawn", "Withdrawn"
        RETURNED = "returned", "Returned"
        APPROVED = "approved", "Approved"
        REOPENED = "reopened", "New draft"
        DISCARDED = "discarded", "Draft discarded"
        PASSWORD = "password", "Password set"

    class Channel(models.TextChoices):
        PAGE = "page", "Page"
        IMPORT = "import", "Import"
        ADMIN = "admin", "Admin site"
        API = "api", "API"
        PROGRAM = "program", "Command or program"

    class Kind(models.TextChoices):
        INSTRUMENT = "instrument", "Instrument"
        RANGE = "measuringrange", "Measuring range"
        CERTIFICATE = "certificate", "Certificate"
        SERIES = "series", "Series"
        BUDGET = "budget", "Budget"
        LABORATORY = "laboratory", "Laboratory"
        PERSON = "user", "Person"

    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    actor_name = models.TextField(blank=True)
    action = models.CharField(max_length=20, choices=Action)
    channel = models.CharField(max_length=20, choices=Channel)
    kind = models.CharField(max_length=20, choices=Kind)
    record_id = models.BigIntegerField()
    record_name = models.TextField()
    version = models.PositiveIntegerField()
    instrument_id = models.BigIntegerField(null=True, db_index=True)
    # Only the fields that differ.
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    reason = models.TextField(blank=True)
    former_file = models.ForeignKey(StoredFile, models.PROTECT, null=True)

    objects = NeverChanged()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["kind", "record_id"], name="history_of_record")]

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.record_name}"
