"""review.yaml: how the checker verified the calculation, and what they asked."""

import re
from dataclasses import dataclass, field, fields
from typing import Literal

from calcgen.errors import Text
from calcgen.project.schema import key

# An answer that starts with No or Not, but for such as "No exceptions" and "Not applicable".
_NO = re.compile(
    r"\W*(?:(?:n|false)\W*$|not\b(?! applicable)|no\b(?! (?:change|comment|concern|discrepanc"
    r"|error|exception|finding|issue|objection|problem)))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Answer:
    key: str
    question: str
    text: str

    @property
    def is_no(self) -> bool:
        return bool(_NO.match(self.text))


@dataclass(frozen=True, kw_only=True)
class Checklist:
    """The checker's answers. Each key's description is the question that the package prints."""

    inputs: str = key("Are the inputs correct, and traceable to their sources?", default="")
    assumptions: str = key("Are the assumptions stated and reasonable?", default="")
    method: str = key("Is the method suitable, and correctly applied?", default="")
    reasonableness: str = key("Are the results reasonable for these inputs?", default="")

    @property
    def answers(self) -> list[Answer]:
        return [
            Answer(f.name, f.metadata["doc"], getattr(self, f.name).strip()) for f in fields(self)
        ]


@dataclass(frozen=True, kw_only=True)
class Comment:
    step: Text | None = key("The id or name of the step or input concerned.", default=None)
    comment: Text = key("What the checker asks.")
    response: str = key("The preparer's answer.", default="")
    closed: bool = key("True once the checker accepts the response.", default=False)


@dataclass(frozen=True, kw_only=True)
class Review:
    method: Literal["design review", "alternate calculation", "test"] = key(
        "The method of verification."
    )
    checklist: Checklist = key("The checker's answers.", default=Checklist())
    comments: tuple[Comment, ...] = key("The checker's comments.", default=())
    places: dict[str, Text] = field(default_factory=dict, compare=False, repr=False)
