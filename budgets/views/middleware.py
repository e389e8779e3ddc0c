from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from budgets.models import Laboratory

View = Callable[[HttpRequest], HttpResponse]


class SignInRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        # A redirect would put the sign-in page into the middle of a page that is being typed in.
        if "HX-Request" in request.headers:
            return HttpResponse(status=403)
        return super().handle_no_permission(request, view_func)


def laboratory_time(get_response: View) -> View:
    """The laboratory's time zone decides what "today" is, and so when a certificate expires."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with timezone.override(Laboratory.current().time_zone):
            return get_response(request)

    return middleware
