import json

from tests.importers.files import dcc, polish_csv
from tests.server import labcalc


def test_readings_and_a_certificate(tmp_path):
    (tmp_path / "r.csv").write_bytes(polish_csv())
    (tmp_path / "c.xml").write_bytes(dcc())
    found = json.loads(labcalc(tmp_path, "read", "r.csv", "--as", "readings", "--json").stdout)
    assert [(each["nominal"], each["n"]) for each in found["series"]] == [(x, 10) for x in (1, 2, 5, 10, 30)]
    assert "Number: DCC-17" in labcalc(tmp_path, "read", "c.xml", "--as", "certificate").stdout
    assert not (tmp_path / "data").exists()


def test_a_question_is_a_refusal_that_says_how_to_answer(tmp_path):
    (tmp_path / "r.txt").write_text("1,234\n1,236\n")
    asked = labcalc(tmp_path, "read", "r.txt", "--as", "readings")
    assert (asked.returncode, "--answer comma=decimal|grouping" in asked.stderr) == (1, True)
    assert (
        "1235.0"
        in labcalc(tmp_path, "read", "r.txt", "--as", "readings", "--answer", "comma=grouping").stdout
    )
