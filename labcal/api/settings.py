"""Settings of the API and of its schema."""

from labcal import __version__

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "labcal.core.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": [
        "rest_framework.permissions.IsAuthenticated",
        "labcal.core.api.scope.WithinTokenScope",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["labcal.core.api.parsing.ExactJSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "labcal.core.api.paging.Pagination",
    "DEFAULT_SCHEMA_CLASS": "labcal.core.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "labcal.core.api.errors.error_reply",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "LabCal API",
    "VERSION": __version__,
    "DESCRIPTION": (
        "Send `Authorization: Token …`. Readings and reported figures are exact text; all other results are "
        "unrounded numbers. Approval stays with a signed-in person, and nothing issued is deleted."
    ),
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": [
        "labcal.core.api.schema.add_errors",
        "labcal.core.api.ignored.add_warnings",
        "labcal.api.docs.add_examples",
    ],
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "COMPONENT_SPLIT_REQUEST": True,
}
