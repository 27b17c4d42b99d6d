"""Tables that a phone can show: one that is too wide becomes a list, through assets/fit.js."""

from bs4 import BeautifulSoup, Tag


def prepare_tables(body: BeautifulSoup) -> None:
    """Drop pandas' styling, and have each cell carry its column's name."""
    for style in body.select(".outputs style[scoped]"):
        style.decompose()
    for table in body.select("table"):
        del table["border"]
        names = _column_names(table)
        for row in table.select("tbody tr"):
            # From the right, because a row may lack the labels that it shares with the one above.
            for cell, name in zip(reversed(row.select("th, td")), reversed(names), strict=False):
                if name:
                    cell["data-column"] = name
        table.wrap(body.new_tag("div", attrs={"class": "table"}))


def _column_names(table: Tag) -> list[str]:
    rows = [
        [
            cell.get_text()
            for cell in row.select("th")
            for _ in range(int(str(cell.get("colspan", "1"))))
        ]
        for row in table.select("thead tr")
    ]
    return [" ".join(filter(None, column)).strip() for column in zip(*rows, strict=False)]
