"""The triggers behind the derived columns.

They are taken off while migrations run, as Django alters an SQLite table by making a new one.
"""

import hashlib
from collections.abc import Iterator
from typing import Any

from django.db import connection, transaction

from budgets.models.derived import DERIVED, Derived

_PREFIX = "labcalc_derive_"
_ROWS = {"INSERT": ["NEW"], "UPDATE": ["OLD", "NEW"], "DELETE": ["OLD"]}


def before_migrating(plan: list[Any], **signal: Any) -> None:
    if plan:
        remove_triggers()


def ensure_triggers(**signal: Any) -> None:
    """Unless just these are in place, makes them and derives every row again."""
    wanted = {
        _PREFIX + hashlib.sha256(repr(trigger).encode()).hexdigest()[:16]: trigger
        for derived in DERIVED
        for trigger in _triggers(derived)
    }
    if wanted.keys() == _present() or not all(map(_is_migrated, DERIVED)):
        return
    with transaction.atomic(), connection.cursor() as cursor:
        remove_triggers()
        # On PostgreSQL this also locks each table, so that no write falls between the two steps.
        for name, (event, table, body) in wanted.items():
            head = f"CREATE TRIGGER {name} AFTER {event} ON {table} FOR EACH ROW"
            if connection.vendor == "sqlite":
                cursor.execute(f"{head} BEGIN {body} END")
            else:
                function = f"FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql"
                cursor.execute(f"CREATE {function} AS $$ BEGIN {body} RETURN NULL; END $$")
                cursor.execute(f"{head} EXECUTE FUNCTION {name}()")
        for derived in DERIVED:
            cursor.execute(_derive(derived))


def remove_triggers() -> None:
    """`ensure_triggers` must follow, in the same transaction or before any page is served."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            for name in _present():
                cursor.execute(f"DROP TRIGGER {name}")
        else:
            # A function outlives a table that was dropped with its trigger.
            for name in _named("SELECT proname FROM pg_proc WHERE pg_function_is_visible(oid)"):
                cursor.execute(f"DROP FUNCTION {name} CASCADE")


def _triggers(derived: Derived) -> Iterator[tuple[str, str, str]]:
    """Any write of a row derives its column again, so a source needs only to touch the rows it affects."""
    for event in ("INSERT", "UPDATE"):
        yield event, derived.table, f"{_derive(derived)} AND id = NEW.id;"
    touch = f"UPDATE {derived.table} SET {derived.column} = {derived.column}"
    for source in derived.sources:
        for event, rows in _ROWS.items():
            body = " ".join(f"{touch} WHERE id IN ({source.affected.format(row=row)});" for row in rows)
            narrowed = event == "UPDATE" and source.columns
            yield f"UPDATE OF {source.columns}" if narrowed else event, source.table, body


def _derive(derived: Derived) -> str:
    differs = "IS NOT" if connection.vendor == "sqlite" else "IS DISTINCT FROM"
    column, value = derived.column, derived.value
    return f"UPDATE {derived.table} SET {column} = {value} WHERE {column} {differs} {value}"


def _is_migrated(derived: Derived) -> bool:
    if derived.table not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        columns = connection.introspection.get_table_description(cursor, derived.table)
    return any(each.name == derived.column for each in columns)


def _present() -> set[str]:
    if connection.vendor == "sqlite":
        return _named("SELECT name FROM sqlite_master WHERE type = 'trigger'")
    return _named("SELECT tgname FROM pg_trigger WHERE pg_table_is_visible(tgrelid)")


def _named(query: str) -> set[str]:
    with connection.cursor() as cursor:
        cursor.execute(query)
        return {name for (name,) in cursor.fetchall() if name.startswith(_PREFIX)}
