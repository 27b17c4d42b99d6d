"""Numbers that a page loads only when it needs them, through assets/load.js."""

import json
from hashlib import sha256
from pathlib import Path


def store_record(site: Path, record: object) -> str:
    """Write the record, and give its address from the site's top folder.

    It is written as a script, because a page that is opened from a folder may not fetch a file.
    """
    text = json.dumps(record, separators=(",", ":"), allow_nan=False)
    address = f"records/{sha256(text.encode()).hexdigest()[:16]}.js"
    (site / "records").mkdir(exist_ok=True)
    (site / address).write_text(f"document.currentScript.record = {text};\n", encoding="utf-8")
    return address
