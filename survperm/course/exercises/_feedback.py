"""The reply to an answer, which shows itself in a notebook."""

from dataclasses import dataclass
from html import escape

_OPENINGS = {True: "✓ Right.", False: "✗ Not yet.", None: "Not marked yet."}


@dataclass(frozen=True, repr=False)
class Feedback:
    correct: bool | None  # None until the exercise is tried, and while its answer is ambiguous
    message: str

    @property
    def opening(self) -> str:
        return "Not tried yet." if self == UNTRIED else _OPENINGS[self.correct]

    def __repr__(self) -> str:
        return f"{self.opening} {self.message}"

    def _repr_html_(self) -> str:
        return f"<p><b>{self.opening}</b> {escape(self.message)}</p>"


UNTRIED = Feedback(None, "Replace the three dots with your answer, and run the cell again.")
