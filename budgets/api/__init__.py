"""The JSON API under /api/v1/. Docstrings of operations and schemas are its OpenAPI descriptions."""
