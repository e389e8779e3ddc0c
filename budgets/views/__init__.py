"""Pages: they read records, hand forms to services, and choose a template."""
