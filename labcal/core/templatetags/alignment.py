"""Figures that line up on the decimal point, which CSS alone cannot do.

    {% aligning %} … {% figure text "column" %} … {% endaligning %}

Each figure is padded with unseen digits to the widest whole part and fraction of its column.
"""

import re
import secrets
from collections import defaultdict
from typing import Any

from django import template
from django.template.base import Parser, Token
from django.utils.html import format_html

register = template.Library()
DECIMAL = re.compile(r"([-−]?)(\d+)(\.\d+)?")


class Aligning(template.Node):
    def __init__(self, body: template.NodeList) -> None:
        self.body = body

    def render(self, context: template.Context) -> str:
        # Users' text cannot hold a mark that is made afresh for each rendering.
        mark = secrets.token_hex(8)
        figures: list[tuple[object, tuple[str, ...]]] = []
        with context.push(aligning=(mark, figures)):
            html = self.body.render(context)
        widest: dict[object, list[str]] = defaultdict(lambda: ["", "", ""])
        for column, parts in figures:
            widest[column] = [max(pair, key=len) for pair in zip(widest[column], parts, strict=True)]

        def padded(match: re.Match[str]) -> str:
            column, (sign, whole, fraction) = figures[int(match[1])]
            any_sign, longest_whole, longest_fraction = widest[column]
            before = any_sign[len(sign) :] + longest_whole[len(whole) :]
            after = longest_fraction[len(fraction) :]
            padding = f'data-before="{before}" data-after="{after}"'
            return f'<span class="figure" {padding}>{sign}{whole}{fraction}</span>'

        return re.sub(rf"{mark}(\d+);", padded, html)


@register.tag
def aligning(parser: Parser, token: Token) -> Aligning:
    body = parser.parse(["endaligning"])
    parser.delete_first_token()
    return Aligning(body)


@register.simple_tag(takes_context=True)
def figure(context: Any, text: object, column: object) -> str:
    match = DECIMAL.fullmatch(str(text))
    if not match:
        return format_html("{}", "" if text is None else text)
    mark, figures = context["aligning"]
    figures.append((column, ("−" if match[1] else "", match[2], match[3] or "")))
    return f"{mark}{len(figures) - 1};"
