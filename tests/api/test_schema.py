"""Schemathesis against the application, in this process. API_EXAMPLES=300 makes a long run, at random."""

import os
import re
from collections import Counter
from urllib.parse import parse_qsl

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

LONG_RUN = int(os.environ.get("API_EXAMPLES", 0))
SETTINGS = settings(
    max_examples=LONG_RUN or 10,
    derandomize=not LONG_RUN,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
CONFORMANCE = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def schema(rules):
    """A request must not close the test's transaction. After `rules`, whose client reconnects the signals."""
    ends = (signals.request_started, signals.request_finished)
    for signal in ends:
        signal.disconnect(close_old_connections)
    # With a token among the generated values, a bad request would be refused for that alone.
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    yield schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler(), config=config)
    for signal in ends:
        signal.connect(close_old_connections)


def test_the_schema_is_valid_and_has_every_operation(schema, rules):
    schema.validate()
    assert {each.ok().label.replace("/api/v1/", "") for each in schema.get_all_operations()} == set(rules)


@pytest.mark.slow
def test_no_request_meets_a_server_error_or_departs_from_the_schema(schema, api, rules):
    for rule, (_, pk, query, body) in rules.items():
        method, path = rule.split()
        sound = {
            "path_parameters": dict(zip(re.findall(r"{(\w+)}", path), (pk, 1), strict=False)),
            "query": dict(parse_qsl(query.removeprefix("?"))),
        } | ({"body": body} if body else {})
        statuses = explore(schema[f"/api/v1/{path}"][method], sound, api.secret)
        assert statuses.keys() & {200, 201, 204}, (rule, statuses)


def explore(operation, sound, secret):
    """Generated requests go to a real record. Whole, they seldom pass its rules, so two of each one's
    values are sent again, each in a request that is otherwise sound."""
    statuses = Counter()

    def send(case, *more_checks):
        with transaction.atomic():
            response = case.call_and_validate(
                headers={"Authorization": f"Bearer {secret}"}, checks=[*CONFORMANCE, *more_checks]
            )
            transaction.set_rollback(True)
        statuses[response.status_code] += 1

    real = {"path_parameters": sound["path_parameters"]} if sound["path_parameters"] else {}
    cases = [operation.as_strategy(mode, **real) for mode in GenerationMode]

    @SETTINGS
    @given(st.one_of(cases), st.data())
    def run(case, data):
        send(case, checks.negative_data_rejection)
        values = [
            (part, key, value)
            for part in ("query", "body")
            if isinstance(getattr(case, part), dict) and isinstance(sound.get(part), dict)
            for key, value in getattr(case, part).items()
        ]
        for part, key, value in data.draw(st.permutations(values))[:2]:
            send(operation.Case(**sound | {part: sound[part] | {key: value}}))

    send(operation.Case(**sound))
    run()
    return statuses
