"""Steps that several pages share."""

import re
from collections.abc import Callable
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from budgets.forms.base import Entering
from budgets.forms.refusals import NOT_SAVED, show_refusal
from budgets.models import StoredFile, User
from budgets.moved import moved_to

# Should a browser ever show such a file as a page, nothing in it can run or load.
_INERT = "sandbox; default-src 'none'"


def actor(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def saved(form: forms.BaseForm, save: Callable[[], object]) -> bool:
    """Runs the service if the form is valid. Whatever it still refuses comes back on the form."""
    if not form.is_valid():
        return False
    if isinstance(form, Entering) and (record := form.record):
        if not form.saving.is_valid():
            form.add_error(None, NOT_SAVED)
            return False
        record.version = form.saving.seen
    try:
        save()
    except ValidationError as error:
        show_refusal(form, error)
    except IntegrityError:
        form.add_error(
            None, _("Someone changed these records at the same moment. Check them, and save again.")
        )
    return not form.errors


def download(content: bytes | str, name: str, content_type: str) -> HttpResponse:
    """Never shown as a page: an uploaded file could hold a script."""
    safe_name = re.sub(r'[\x00-\x1f\x7f-\x9f\\/:*?"<>|]', "_", name)
    disposition = content_disposition_header(as_attachment=True, filename=safe_name)
    headers = {"Content-Disposition": disposition, "Content-Security-Policy": _INERT}
    return HttpResponse(content, content_type=content_type, headers=headers)


def download_stored(stored: StoredFile | None) -> HttpResponse:
    if not stored:
        raise Http404
    return download(bytes(stored.content), stored.name, "application/octet-stream")


def chart(svg: bytes | None) -> HttpResponse:
    if not svg:
        raise Http404
    headers = {
        "Cache-Control": "private, no-store",
        "Content-Security-Policy": f"{_INERT}; style-src 'unsafe-inline'",
    }
    return HttpResponse(svg, content_type="image/svg+xml", headers=headers)


__getattr__ = moved_to("budgets.views.removal", "deletion", "Deletable")
