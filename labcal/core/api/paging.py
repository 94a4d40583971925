from django.utils.translation import gettext as _
from rest_framework import exceptions, pagination
from rest_framework.request import Request


class Pagination(pagination.CursorPagination):
    ordering = "-id"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 500

    def get_paginated_response_schema(self, schema: dict[str, object]) -> dict[str, object]:
        """In OpenAPI 3.1's words: the framework's own `nullable` means nothing there."""
        link = {"type": ["string", "null"], "format": "uri"}
        properties = {"results": schema, "next": link, "previous": link}
        return {"type": "object", "required": list(properties), "properties": properties}

    def decode_cursor(self, request: Request) -> pagination.Cursor | None:
        refusal = exceptions.ValidationError({"cursor": _("This cursor is not one that `next` gave.")})
        try:
            cursor = super().decode_cursor(request)
        except exceptions.NotFound:
            raise refusal from None
        position = str(cursor.position or 0) if cursor else "0"
        if not (position.isascii() and position.isdigit() and len(position) < 19):
            raise refusal
        return cursor
