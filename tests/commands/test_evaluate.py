import json
from pathlib import Path

import pytest

from tests.reading_output import pdf_pages, stated_U
from tests.server import labcalc, program
from tests.worked_example import PRINTED_U, balance


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "good.json").write_text(json.dumps(balance()))
    (tmp_path / "bad.json").write_text(json.dumps(balance(resolution=-1, p=2)))
    return tmp_path


def test_table_and_pdf_need_no_database(folder):
    run = program(folder, "evaluate", "good.json", "--pdf", "out.pdf", DATABASE_URL="nonsense")
    assert (run.returncode, run.stderr) == (0, "")
    assert stated_U(run.stdout) == stated_U(pdf_pages((folder / "out.pdf").read_bytes())[0]) == PRINTED_U
    assert not (folder / "data").exists()


def test_json(folder):
    result = json.loads(program(folder, "evaluate", "good.json", "--json", PYTHONIOENCODING="ascii").stdout)
    assert [each["U_rounded"] for each in (*result["ranges"], result["whole"])] == PRINTED_U
    assert result["whole"]["components"]["error"]["dof"] is None
    assert [each["code"] for each in result["warnings"]] == ["error-exceeds-U", "uneven-series"]


@pytest.mark.parametrize(
    ("arguments", "messages"),
    [
        (["bad.json"], ["bad.json: p: This must lie between", "bad.json: resolution: This must be greater"]),
        (["absent.json"], ["absent.json: The file cannot be read"]),
        (["good.json", "--pdf", "good.json"], ["the budget file itself"]),
        (["good.json", "--pdf", "no/folder.pdf"], ["The PDF cannot be written"]),
    ],
)
def test_a_refusal_says_what_and_where(folder, arguments, messages):
    run = labcalc(folder, "evaluate", *arguments)
    assert (run.returncode, run.stdout) == (1, "")
    assert all(each in run.stderr for each in messages)
    assert "Traceback" not in run.stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [("balance", "0.073"), ("resistance", "R = (499.9"), ("converter", "[976.2, 987.8] mV")],
)
def test_the_manuals_examples(tmp_path, name, text):
    run = labcalc(tmp_path, "evaluate", Path(__file__).parents[2] / "docs" / "examples" / f"{name}.json")
    assert text in run.stdout
