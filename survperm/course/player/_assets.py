"""The JavaScript and the stylesheet, as text."""

import re
from functools import cache
from pathlib import Path

_HERE = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";\n', re.MULTILINE)


@cache
def script(entry: str) -> str:
    """A module after those that it imports, as one text: a widget has no address to import from.

    The modules then share one scope, so no two may declare the same name.
    """
    texts: dict[str, str] = {}

    def include(name: str) -> None:
        text = (_HERE / "js" / f"{name}.js").read_text(encoding="utf-8")
        for needed in _IMPORT.findall(text):
            include(needed)
        texts.setdefault(name, _IMPORT.sub("", text))

    include(entry)
    return re.sub(r"^export (?!default)", "", "\n".join(texts.values()), flags=re.MULTILINE)


@cache
def stylesheet() -> str:
    sheets = (_HERE / name for name in ("player.css", "repeat.css"))
    return "\n".join(sheet.read_text(encoding="utf-8") for sheet in sheets)
