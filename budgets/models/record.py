from typing import Any, NoReturn

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _


class Versioned(models.Model):
    """`version` counts the saves, so that one made from an older version can be refused."""

    UNKNOWN_VERSION = 0

    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True

    @property
    def history_url(self) -> str:
        return reverse("record-history", args=[self._meta.model_name, self.pk])


class Record(Versioned):
    """Who made a record and who last changed it; nobody, if it was the command line."""

    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+"
    )
    updated_at = models.DateTimeField(auto_now=True)
    updated_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+"
    )
    # The last version that changed what a budget file takes from the record.
    figures_version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True

    @property
    def retirement_url(self) -> str:
        return reverse("record-retirement", args=[self._meta.model_name, self.pk])


class Retirable(Record):
    """Once retired it is kept for what rests on it, and offered for nothing new."""

    retired = models.BooleanField(_("retired"), default=False, editable=False)

    class Meta:
        abstract = True


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise PermissionDenied(gettext("Revisions and history are never changed."))


class FrozenRecords(models.QuerySet[Any]):
    update = delete = bulk_update = _refuse


class Frozen(models.Model):
    """Written once. Its manager must give `FrozenRecords`."""

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        kwargs["force_insert"] = True
        super().save(**kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        _refuse()
