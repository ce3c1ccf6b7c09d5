"""The HTTP side of the workbench: routes, the JSON API, and the guard on every request."""
