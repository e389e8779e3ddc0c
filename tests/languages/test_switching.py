import datetime
import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.template import Context, Template
from django.utils import translation

from budgets import language
from budgets.metrology.messages import SHAPES
from budgets.templatetags.notation import notation
from budgets.translation import in_language


def both():
    return language.gettext("Correction"), translation.gettext("Correction")


def test_one_switch_sets_both_languages_and_puts_them_back():
    with in_language("pl"):
        with in_language("en"):
            assert both() == ("Correction", "Correction")
        with in_language(None):
            assert both() == ("Poprawka", "Poprawka")
        assert language.gettext("") == ""
    assert both() == ("Correction", "Correction")
    with pytest.raises(ValueError, match="en, pl"), in_language("xx"):
        pass


def test_threads_keep_their_own_language():
    together = Barrier(2)

    def speak(code):
        with in_language(code):
            together.wait(30)
            words = both()
            together.wait(30)
        return words

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(speak, ["pl", "en"])) == [("Poprawka",) * 2, ("Correction",) * 2]


def test_labels_are_translated_however_they_are_read():
    with language.speaking("pl"):
        joined = SHAPES | {"other": "Correction"}
        copies = [
            SHAPES,
            joined,
            dict(SHAPES),
            {**SHAPES},
            dict(SHAPES.items()),
            json.loads(json.dumps(SHAPES)),
        ]
        assert {each["normal"] for each in copies} == {SHAPES.get("normal")} == {"normalny"}
        assert list(joined.values())[-1] == "Poprawka"
    assert (joined["normal"], joined["other"]) == ("normal", "Correction")


def test_templates_keep_iso_dates_and_points_in_attributes():
    template = Template('<rect x="{{ x }}"/> {{ x|figure }} {{ day }} {{ moment }}')
    moment = datetime.datetime(2025, 3, 4, 5, 6, tzinfo=datetime.UTC)
    with in_language("pl"):
        page = template.render(Context({"x": 0.125, "day": moment.date(), "moment": moment}))
    assert page == '<rect x="0.125"/> 0,125 2025-03-04 2025-03-04 05:06'


def test_polish_words_are_not_set_as_symbols():
    with in_language("pl"):
        assert notation("błąd z U_i i z = w / 2") == (
            "błąd z <var>U</var><sub>i</sub> i <var>z</var> = <var>w</var> / 2"
        )
