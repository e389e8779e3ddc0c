import json
from pathlib import Path

import pytest

from labcalc.evaluate import main
from tests.metrology.helpers import rows
from tests.server import labcalc
from tests.worked_example import balance

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture
def run(tmp_path, capsys):
    def run(*arguments, **changes):
        (tmp_path / "budget.json").write_text(json.dumps(balance(**changes)))
        main([str(tmp_path / "budget.json"), *arguments])
        return capsys.readouterr().out

    return run


def test_a_statement_and_a_verdict_need_no_database(tmp_path):
    arguments = ["--reading", "12,345", "--upper", "12.3449", "--rule", "four-outcomes"]
    done = labcalc(tmp_path, "evaluate", EXAMPLES / "balance.json", *arguments, DATABASE_URL="nonsense")
    assert "As read: (12.34500 ± 0.00018) g, k = 1.82" in done.stdout
    assert "Verdict: Conditional pass" in done.stdout


def test_negative_numbers_with_a_decimal_comma(run):
    arguments = ["--reading", "-5,5", "--lower", "-6e0", "--guard-band", "1,5", "--json"]
    reading = json.loads(run(*arguments, points=rows((-10, "1"), (10, "1"))))["reading"]
    assert (reading["low"], reading["high"], reading["corrected"]["value"]) == (-10, 10, -5.501)
    assert [reading["conformity"][key] for key in ("rule", "r", "verdict")] == ["guard-band", 1.5, "pass"]


def test_an_expired_certificate_is_named_although_the_report_is_older(run):
    dates = {"certificate": {"number": "C1", "valid_until": "2021-06-30"}, "report": {"date": "2021-01-01"}}
    assert "Certificate C1 expired on 2021-06-30" in run("--reading", "3", **dates)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--reading", "31"], "--reading: 31 g is outside .* 1–30 g"),
        (["--reading", "3 kg"], "must be in g"),
        (["--reading", ""], "is not a number"),
        (["--upper", "3"], "need a reading"),
        (["--reading", "3", "--rule", "simple"], "needs a lower limit"),
        (["--reading", "3", "--lower", "4", "--upper", "2"], "--upper: The upper limit"),
        (["--reading", "3", "--upper", "4", "--guard-band", "-1"], "--guard-band: This must lie"),
        (["--reading", "3", "--upper", "4", "--rule", "simple", "--guard-band", "1"], "has no guard band"),
    ],
)
def test_refusals(run, arguments, message):
    with pytest.raises(SystemExit, match=message):
        run(*arguments)


def test_a_comma_that_could_be_either_is_not_guessed(run):
    with pytest.raises(SystemExit, match=r"could be 1\.234 or 1234"):
        run("--reading", "1,234", points=rows((0, "1"), (2000, "1")))


@pytest.mark.parametrize(("name", "kind"), [("resistance", "model"), ("converter", "interval")])
def test_other_kinds_of_budget_have_no_readings(name, kind):
    with pytest.raises(SystemExit, match=f"This one is of the kind “{kind}”"):
        main([str(EXAMPLES / f"{name}.json"), "--reading", "1"])
