import gc

import pytest
from django.test import Client

from budgets.models import Budget, Instrument, Laboratory, User
from budgets.services.examples import load_examples
from tests.postgres import either_database, postgres_server, postgres_url  # noqa: F401


def pytest_collection_finish():
    """What is loaded by now stays, so searching it for garbage again and again would only take time."""
    gc.freeze()


@pytest.fixture
def technician(db):
    Laboratory.objects.create(id=1, name="Test laboratory")
    return User.objects.create_user("technician")


@pytest.fixture
def web(technician):
    client = Client()
    client.force_login(technician)
    return client


@pytest.fixture
def administrator(technician):
    client = Client()
    client.force_login(User.objects.create_superuser("administrator"))
    return client


@pytest.fixture
def balance(technician):
    load_examples(actor=technician)
    return Instrument.objects.get(inventory_number="EX-001")


@pytest.fixture
def mass(balance):
    return balance.ranges.get()


@pytest.fixture
def budget(mass):
    return Budget.objects.get(measuring_range=mass)
