"""The first visit, signing in, and the laboratory's settings."""

from ipaddress import ip_address

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from budgets import language
from budgets.forms.laboratory import LaboratoryForm, SetupForm
from budgets.forms.people import SignInForm
from budgets.models import Change, Laboratory
from budgets.services.examples import load_examples
from budgets.services.history import coming_from
from budgets.services.laboratory import needs_setup, save_laboratory, set_up, setup_token
from budgets.services.people import set_password
from budgets.views.common import actor, posted, saved

_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP", "Via")


@login_not_required
@coming_from(Change.Channel.PAGE)
def setup(request: HttpRequest) -> HttpResponse:
    if not needs_setup():
        return redirect("home")
    token = request.GET.get("token", "").strip()
    if not (_from_this_machine(request) or constant_time_compare(token, setup_token())):
        return render(request, "laboratory/token.html", {"wrong": bool(token)}, status=403)
    form = SetupForm(posted(request), initial={"report_language": language.current()})
    if not form.is_valid():
        return render(request, "laboratory/setup.html", {"form": form})
    user, given = form.save(commit=False), form.cleaned_data
    set_up(
        administrator=user,
        name=given["laboratory"],
        time_zone=given["time_zone"],
        language=given["report_language"],
    )
    auth.login(request, user, settings.AUTHENTICATION_BACKENDS[-1])
    if given["examples"]:
        with timezone.override(given["time_zone"]):
            load_examples(actor=user)
    return redirect("home")


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if needs_setup():
        return redirect("setup")
    return LoginView.as_view(template_name="laboratory/sign_in.html", form_class=SignInForm)(request)


def password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(actor(request), posted(request))
    if not form.is_valid():
        return render(request, "laboratory/password.html", {"form": form})
    person = actor(request)
    set_password(actor=person, person=person, password=form.cleaned_data["new_password1"])
    auth.update_session_auth_hash(request, person)
    messages.success(request, _("Your password is changed."))
    return redirect("instruments")


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    """Answers only if the database does."""
    Laboratory.objects.exists()
    return HttpResponse("ok", content_type="text/plain")


def edit(request: HttpRequest) -> HttpResponse:
    form = LaboratoryForm(posted(request), request.FILES or None, instance=Laboratory.current())
    if saved(form, lambda: save_laboratory(actor=actor(request), laboratory=form.instance)):
        messages.success(request, _("The laboratory's settings are saved."))
        return redirect("laboratory")
    return render(request, "laboratory/form.html", {"form": form})


@require_POST
def examples(request: HttpRequest) -> HttpResponse:
    load_examples(actor=actor(request))
    return redirect("instruments")


def _from_this_machine(request: HttpRequest) -> bool:
    """Behind a proxy every visitor has a loopback address, so a server for a network trusts none."""
    if settings.NETWORK_HOSTS or any(header in request.headers for header in _PROXY_HEADERS):
        return False
    try:
        return ip_address(request.META.get("REMOTE_ADDR", "")).is_loopback
    except ValueError:
        return False
