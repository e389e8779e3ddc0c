"""Steps that several pages share."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from budgets.models import Record, StoredFile, User
from budgets.services.records import delete_record

Deletable = TypeVar("Deletable", bound=Record)


def actor(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def saved(form: forms.BaseForm, save: Callable[[], None]) -> bool:
    """Runs the service if the form is valid. Whatever it still refuses comes back on the form."""
    if not form.is_valid():
        return False
    try:
        save()
    except ValidationError as error:
        form.add_error(None, error.messages)
    except IntegrityError:
        form.add_error(None, "Someone changed these records at the same moment. Check them, and save again.")
    return not form.errors


def deletion(
    request: HttpRequest,
    record: Deletable,
    *,
    back: str,
    then: str,
    delete: Callable[..., None] = delete_record,
) -> HttpResponse:
    problems, name = [], str(record)
    try:
        # Before the confirmation it is only rehearsed, to learn whether it would be refused.
        with transaction.atomic():
            delete(actor=actor(request), record=record)
            transaction.set_rollback(request.method != "POST")
    except ValidationError as error:
        problems = error.messages
    if request.method == "POST" and not problems:
        messages.success(request, f"Deleted: {name}.")
        return redirect(then)
    context = {"kind": record._meta.verbose_name, "name": name, "back": back, "problems": problems}
    return render(request, "delete.html", context)


def download(content: bytes | str, name: str, content_type: str) -> HttpResponse:
    """Never shown as a page: an uploaded file could hold a script."""
    safe_name = re.sub(r'[\x00-\x1f\x7f-\x9f\\/:*?"<>|]', "_", name)
    disposition = content_disposition_header(as_attachment=True, filename=safe_name)
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def download_stored(stored: StoredFile | None) -> HttpResponse:
    if not stored:
        raise Http404
    return download(bytes(stored.content), stored.name, "application/octet-stream")


def chart(svg: bytes | None) -> HttpResponse:
    if not svg:
        raise Http404
    return HttpResponse(svg, content_type="image/svg+xml", headers={"Cache-Control": "private, no-store"})
