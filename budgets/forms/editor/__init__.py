"""The editor of model budgets."""

from budgets.forms.editor.form import EditorForm
from budgets.forms.editor.typed import as_typed

__all__ = ["EditorForm", "as_typed"]
