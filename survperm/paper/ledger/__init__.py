"""The paper's claims, each with a rule and a verdict."""

from survperm.paper.ledger._concordance import concordance
from survperm.paper.ledger._display import MARKS
from survperm.paper.ledger._findings import gather
from survperm.paper.ledger._ledger import check_paper, judge_claims
from survperm.paper.ledger._rows import LedgerRow
