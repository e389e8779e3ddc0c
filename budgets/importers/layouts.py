"""How a table holds its series: in columns, in rows, or as readings beside their nominals."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from budgets.importers import numbers, vocabulary
from budgets.importers.cells import Look, is_number, is_unit, look_of
from budgets.importers.figures import Cell
from budgets.importers.questions import Answers, answer
from budgets.importers.tables import Column, Table
from budgets.importers.vocabulary import nominal_in

ROLES = {
    "reading": "Readings",
    "nominal": "Nominal value",
    "name": "Name of the series",
    "unit": "Unit",
    "excluded": "Reason to exclude",
    "date": "Date",
    "operator": "Operator",
    "conditions": "Conditions",
    "s": "s",
    "n": "n",
    "ignore": "Not used",
}
LAYOUTS = {"columns": "A series in each column", "rows": "A series in each row"}


@dataclass
class Group:
    """The cells of one series, and the rows that they are in."""

    name: str
    unit: str
    nominal: Cell | None = None
    nominal_unit: str = ""
    cells: list[Cell] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)


def settle_roles(table: Table, answers: Answers) -> None:
    for column in table.columns:
        column.role = _role(column, table)
    if (
        not table.of("reading", "")
        and len(alone := table.of("nominal", "ambient")) == 1
        and not table.of("s")
    ):
        alone[0].role = "reading"
    # Under a title such as "Repeatability", the only figures are still the readings.
    titled = [each for each in table.columns if each.head.role == "ignore" and is_number(each.cells[0])]
    if len(titled) == 1 and not table.of("reading", "", "s"):
        titled[0].role = "reading"
    named = [each for each in table.of("reading") if not nominal_in(each.head.text)]
    for column in table.of("", "ambient"):
        # Beside a column that is called the reading, other headed figures are settings and conditions.
        aside = (named and column.head.text) or (
            column.role == "ambient" and len(table.of("ambient")) < len(table.of("", "ambient", "reading"))
        )
        column.role = "ignore" if aside else "reading"
    for column in table.of("nominal")[1:]:
        column.role = "ignore"
    _find_nominals(table)
    for column in table.of("s", "n") if table.of("reading") else ():
        column.role = "ignore"
    table.take_roles(answers, list(ROLES))


def _filled(column: Column) -> list[str]:
    return [cell for cell in column.cells[:1000] if look_of(cell) is not Look.EMPTY]


def _role(column: Column, table: Table) -> str:
    role, cells = column.head.role, _filled(column)
    looks = [look_of(cell) for cell in cells]
    if role in ("excluded", "operator", "conditions", "date", "unit", "name"):
        is_figures = role == "date" and Look.MOMENT not in looks and Look.NUMBER in looks
        return "reading" if is_figures else role
    if (
        2 * (looks.count(Look.NUMBER) + looks.count(Look.GARBLED)) < len(looks) and role != "reading"
    ) or Look.NUMBER not in looks:
        is_bare = (
            not column.head.text
            and column is not table.columns[0]
            and 2 * len(cells) > min(len(column.cells), 1000)
        )
        if is_bare and len(set(cells)) == 1 and is_unit(cells[0]):
            return "unit"
        return "name" if column is table.columns[0] and Look.MOMENT not in looks else "ignore"
    if (
        nominal_in(column.head.text)
        and role not in ("error", "s", "time")
        and (role or not _counts(column) or not column.head.text.isdecimal())
    ):
        return "reading" if nominal_in(column.head.text) != (column.head.text, "") or role else ""
    if vocabulary.folded(column.head.text) == "n" and table.of("s") and not _counts(column):
        return "n"
    if (
        role in ("nominal", "reference")
        and _counts(column)
        and len(table.columns) > 2
        and not _at_their_level(table)
    ):
        return "ignore"  # The word heads its row, and under it the readings are counted.
    if role in ("nominal", "reference", "reading", "s", "ambient"):
        if role == "reading" and (
            vocabulary.is_summary(column.head.text) or (_counts(column) and len(table.columns) > 1)
        ):
            return "ignore"
        return "nominal" if role == "reference" else role
    if (
        role in ("U", "u", "error")
        and len(column.head.text) < 12
        and not table.of("reading", "nominal", "reference")
    ):
        return ""  # U is also a voltage, and E a reading's name.
    return (
        "ignore"
        if role or (_counts(column) and len(table.columns) > 1 and not _at_their_level(table))
        else ""
    )


def _counts(column: Column) -> bool:
    """A counter or a clock: the same step from each row to the next."""
    cells = _filled(column)
    if len(cells) < 2 or any(look_of(cell) is not Look.NUMBER for cell in cells):
        return False
    values = [numbers.rough(cell) for cell in cells]
    steps = {round(b - a, 9) for a, b in pairwise(values)}
    return (
        len(steps) == 1
        and (step := steps.pop()) > 0
        and values[0] in (0, step)
        and (step == 1 or (len(cells) > 4 and values[0] == 0))
    )


def _at_their_level(table: Table) -> bool:
    """Whether the first column follows the last one's size, as nominals 1, 2, 3 do."""
    pairs = [
        (a, b)
        for a, b in zip(table.columns[0].cells, table.columns[-1].cells, strict=True)
        if look_of(a) is look_of(b) is Look.NUMBER
    ]
    return bool(pairs) and all(
        abs(numbers.rough(a) - numbers.rough(b)) <= 0.1 * max(abs(numbers.rough(a)), 0.5)
        for a, b in pairs[:1000]
    )


def _find_nominals(table: Table) -> None:
    """Without a head, nominals show by their unit, or by being rounder than the readings beside them."""
    first, *others = table.of("reading") or table.columns
    if (
        table.of("nominal")
        or not others
        or first.head.role
        or first.role != "reading"
        or nominal_in(first.head.text)
    ):
        return
    own, rest = _filled(first), [cell for column in others for cell in _filled(column)]
    by_unit = all(map(numbers.unit_after, own)) and not any(map(numbers.unit_after, rest))
    rounder = max(map(numbers.places, own)) + 1 < max(map(numbers.places, rest))
    twice = Table(table.key, "", [], table.lines, [first, others[-1]])
    if by_unit or (
        _at_their_level(twice)
        and (
            rounder
            or (
                len(others) == 1
                and 1 < len(set(own)) <= len(own) / 3
                and not first.head.text
                and _spread(own) > 0.05
            )
        )
    ):
        first.role = "nominal"


def _spread(cells: Sequence[str]) -> float:
    values = [numbers.rough(cell) for cell in cells[:200] if look_of(cell) is Look.NUMBER]
    return (max(values) - min(values)) / (max(map(abs, values)) or 1) if len(values) > 1 else 0.0


def rows_of_summary(table: Table, answers: Answers) -> int:
    """How many last rows are a mean or the like without a name. They show by a gap, or by a counter's end."""
    count = len(table.lines)
    counters = [each for each in table.of("ignore") if _counts(each)]
    for start in range(max(count - 4, 3), count):
        apart = (
            table.lines[start] > table.lines[start - 1] + 1
            and table.lines[start - 1] - table.lines[0] == start - 1
        )
        uncounted = any(each.cells[start - 1] and not any(each.cells[start:]) for each in counters)
        for column in table.of("reading")[:1]:
            above, cell = [each for each in column.cells[:start] if is_number(each)], column.cells[start]
            if len(above) < 3 or not is_number(cell):
                continue
            finer = numbers.places(cell) > max(map(numbers.places, above[:1000])) + 1
            if (apart or uncounted or finer) and (uncounted or _is_mean(cell, above)):
                choices = {"summary": "A summary", "readings": "Readings"}
                given = answer(
                    answers, "summary-or-readings", f"heads-end-{table.key}", choices, line=table.lines[start]
                )
                return count - start if given == "summary" else 0
    return 0


def _is_mean(cell: str, above: Sequence[str]) -> bool:
    mean = statistics.fmean(map(numbers.rough, above))
    return math.isclose(
        numbers.rough(cell), mean, rel_tol=1e-13, abs_tol=0.51 * 10.0 ** -numbers.places(cell)
    )


def layout_of(table: Table, answers: Answers) -> str:
    columns, key = table.of("reading"), f"layout-{table.key}"
    if answers.get(key) in LAYOUTS:
        return answers[key]
    if len(columns) == 1 or len(table.lines) == 1:
        return "columns" if len(columns) == 1 else "rows"
    if any((nominal_in(each.head.text) or ("", ""))[1] for each in columns):
        return "columns"
    for labels in table.of("nominal"):
        return "rows" if len(set(labels.cells)) == len(labels.cells) else "columns"
    down = statistics.median(_spread(each.cells) for each in columns[:200])
    across = statistics.median(
        _spread([each.cells[row] for each in columns[:200]]) for row in range(min(len(table.lines), 200))
    )
    if down > 20 * across or across > 20 * down:
        return "rows" if down > across else "columns"
    counted = any(each.role == "ignore" and _counts(each) for each in table.columns)
    if (
        table.of("name")
        and not counted
        and not any(
            vocabulary.head_of(each).role
            for each in table.of("name")[0].cells[:5]
            if vocabulary.head_of(each).role != "name"
        )
    ):
        return "rows"
    if counted or all(each.head.text for each in columns):
        return "columns"
    return answer(answers, "which-layout", key, LAYOUTS, line=table.lines[0])


def groups_of(table: Table, layout: str) -> Iterator[Group]:
    columns = table.of("reading")
    label = next(iter(table.of("nominal") or table.of("name")), None)
    if layout == "rows":
        unit = next((each.unit for each in columns if each.unit), "")
        for row, line in enumerate(table.lines):
            group = _labelled(label, row, table, unit)
            group.cells, group.rows = (
                [Cell(line, each.key, each.cells[row]) for each in columns],
                [row] * len(columns),
            )
            yield group
        return
    # Labels like "Reading 1, Reading 2" only count.
    if label and label.role == "name" and len(set(label.cells)) > len(label.cells) / 2 + 1:
        label = None
    for column in columns:
        groups: dict[object, Group] = {}
        key: object = None
        for row, (line, text) in enumerate(zip(table.lines, column.cells, strict=True)):
            if label and (name := label.cells[row]):
                key = (
                    Decimal(repr(numbers.rough(name)))
                    if look_of(name) is Look.NUMBER and name[-1].isdigit()
                    else name
                )
            if key not in groups:
                groups[key] = _labelled(label, row, table, column.unit) if label else _headed(column, table)
            groups[key].cells.append(Cell(line, column.key, text))
            groups[key].rows.append(row)
        for group in groups.values():
            group.name = f"{column.head.text}: {group.name}" if label and len(columns) > 1 else group.name
            yield group


def _labelled(label: Column | None, row: int, table: Table, unit: str) -> Group:
    text = label.cells[row] if label else ""
    found = nominal_in(text) if label and label.role == "name" and look_of(text) is not Look.NUMBER else None
    if label and label.role == "nominal" and text:
        return Group(text, unit, Cell(table.lines[row], label.key, text), label.unit)
    return (
        Group(text, unit, Cell(table.lines[row], "name", found[0]), found[1]) if found else Group(text, unit)
    )


def _headed(column: Column, table: Table) -> Group:
    text, alone = column.head.text, len(table.of("reading")) == 1
    found = nominal_in(text)
    if (
        found
        and not found[1]
        and [each.head.text for each in table.of("reading")][:3] == ["1", "2", "3"]
        and _spread([each.cells[0] for each in table.of("reading")]) < 0.3
    ):
        found = None
    if found and alone and not is_number(text) and column.head.role not in ("nominal", "reference"):
        # A title's figure, as in "Humidity 45 %", is the nominal only if the readings agree with it.
        first = next((numbers.rough(cell) for cell in column.cells if is_number(cell)), 0.0)
        found = found if math.isclose(numbers.rough(found[0]), first, rel_tol=0.05) else None
    if not found and alone:
        # A single column's load is often named in a line over it.
        titles = [
            line.text
            for line in table.above[-3:]
            if vocabulary.head_of(line.cells[0]).role in ("nominal", "reference")
        ]
        found = next(filter(None, (nominal_in(title.replace(" | ", " ")) for title in titles)), None)
    if not found:
        return Group(text, column.unit)
    return Group(text, column.unit, Cell(table.lines[0] - 1, f"{column.key}-head", found[0]), found[1])
