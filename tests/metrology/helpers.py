from budgets.metrology import budget_file
from budgets.metrology.indication import evaluate
from tests.worked_example import balance


def result_of(**changes):
    return evaluate(budget_file.parse(balance(**changes)))


def rows(*figures):
    """Certificate rows from (nominal, error) or (nominal, error, U)."""
    return [{"nominal": x, "error": e, "U": U[0] if U else "0.05", "k": 2} for x, e, *U in figures]


def summaries(*figures):
    return [{"nominal": x, "s": s, "n": n} for x, s, n in figures]


def component(range_result, name):
    return next(each for each in range_result.components if each.name == name)


def codes(result):
    return {warning.code for warning in result.warnings}
