"""Due dates for use outside Labcalc: a calendar file, and the text of the digest."""

import datetime
import unicodedata
import uuid
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from django.db.models import OuterRef, Subquery
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from icalendar import Calendar, Event, vText

from budgets import __version__
from budgets.models import Change, Instrument, Laboratory
from budgets.services.agenda import due_dates

# Calendars know an event by a UID made from this, so it must never change.
_EVENTS = uuid.UUID("6f1f0c0e-5b0a-4d53-9a57-3c1d8e7b42a9")
_MOST_IN_A_SECTION = 200


class _Text(vText):
    """The library would turn a typed backslash and N into a line break."""

    def to_ical(self) -> bytes:
        return b"\\\\".join(vText(part).to_ical() for part in _one_line(self).split("\\"))


def calendar_file(site: str) -> bytes:
    """One all-day event for each instrument. A later file moves that event, and adds no second one."""
    calendar, now = Calendar(), timezone.now()
    calendar.add("prodid", f"-//Labcalc//Labcalc {__version__}//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _("Calibration due dates"))
    last_change = Change.objects.filter(instrument_id=OuterRef("pk")).values("pk")[:1]
    for instrument in due_dates().annotate(last_change=Subquery(last_change)):
        entered = instrument.created_at.astimezone(datetime.UTC).isoformat()
        event = Event()
        event.add("uid", str(uuid.uuid5(_EVENTS, f"{instrument.pk} {entered}")))
        # A calendar takes a new date only with a higher sequence number.
        event.add("sequence", instrument.last_change or 0)
        event.add("dtstamp", now)
        event.add("dtstart", instrument.valid_until)
        if instrument.valid_until < datetime.date.max:
            event.add("dtend", instrument.valid_until + datetime.timedelta(days=1))
        event.add("transp", "TRANSPARENT")
        event.add("summary", _Text(_("Calibration due: %(instrument)s") % {"instrument": instrument}))
        if instrument.location:
            event.add("location", _Text(instrument.location))
        event.add("url", site + instrument.get_absolute_url())
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def digest(instruments: Sequence[Any], days: int, site: str) -> tuple[str, str]:
    """The subject and the plain text, in the current language. `site` may be empty."""
    today = timezone.localdate()
    expired = [each for each in instruments if each.valid_until < today]
    due = [each for each in instruments if each.valid_until >= today]
    subject = _("Calibration: %(expired)d expired, %(due)d due soon")
    subject %= {"expired": len(expired), "due": len(due)}
    soon = ngettext("Due within %(days)d day", "Due within %(days)d days", days) % {"days": days}
    lines = [_one_line(f"{Laboratory.current().name or 'Labcalc'}, {today}")]
    # What expired last is the news, and must not be what a long list leaves out.
    lines += [*_section(_("Expired"), expired[::-1], site), *_section(soon, due, site)]
    if site:
        lines += ["", site + reverse("home")]
    return subject, "\n".join(lines) + "\n"


def is_site(address: str) -> bool:
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname) and len(address.split()) == 1


def _section(head: str, instruments: Sequence[Any], site: str) -> Iterator[str]:
    if instruments:
        yield from ("", head, "-" * len(head))
    for each in instruments[:_MOST_IN_A_SECTION]:
        yield f"{each.valid_until}  {_described(each)}"
        if site:
            yield f"{'':12}{site}{each.get_absolute_url()}"
    if (unlisted := len(instruments) - _MOST_IN_A_SECTION) > 0:
        yield _("Not listed here: %(count)d") % {"count": unlisted}


def _described(instrument: Instrument) -> str:
    return _one_line(", ".join(filter(None, [str(instrument), instrument.location, instrument.owner])))


def _one_line(text: str) -> str:
    """An imported name may hold line breaks, or codes that a terminal would obey."""
    return "".join(" " if unicodedata.category(each) in ("Cc", "Zl", "Zp") else each for each in text)
