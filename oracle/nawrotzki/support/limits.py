"""The stated limits. docs/limits.md lists them, and a test keeps the two in step."""

from nawrotzki.errors import LimitExceeded

FILE_BYTES = 512 * 2**20
NESTING = 20
POINTS = 1_000_000
PAIRS = 20_000_000
DIGITS = 50_000  # of one integer, and of the common denominator
EXPONENT = 50_000
TOTAL_DIGITS = 100_000_000  # points times the digits of the common denominator
# A coupling has a few entries for each point, so it gets a few times the room of an instance.
ANSWER_DIGITS = 4 * TOTAL_DIGITS
PREDICATE_POINTS = 10_000  # `Order.from_predicate` asks about every pair

LITERAL_UPSETS = 20_000
LITERAL_WORK = 500_000_000  # see `literal.prepare`

COUNTABLE_POINTS = 2_000  # the default budget
COUNTABLE_K = 10_000

REPLY_BYTES = 64 * 2**20  # one line of the protocol


def at_most(count: int, limit: int, what: str) -> None:
    """Raise `LimitExceeded` if the count is above the limit. `what` says what was counted."""
    if count > limit:
        raise LimitExceeded(f"{what}: {count:,} is more than the limit of {limit:,}.")
