"""Everything that a generated module imports. Modules already generated rely on these names staying."""

from rulec_runtime.arithmetic import (
    absolute,
    add,
    add_any,
    divide,
    highest_given,
    is_multiple,
    lowest_given,
    multiply,
    multiply_any,
    multiply_whole,
    round_down,
    round_half_even,
    round_half_up,
    round_up,
    subtract,
    subtract_any,
    total,
)
from rulec_runtime.calendars import Calendar
from rulec_runtime.dates import (
    add_days,
    add_months,
    end_of_month,
    end_of_quarter,
    end_of_year,
    make_date,
    start_of_month,
    start_of_quarter,
    start_of_week,
    start_of_year,
    weekday,
    weekday_on_or_after,
)
from rulec_runtime.evaluation import Evaluation as Case
from rulec_runtime.evaluation import metered, once, otherwise
from rulec_runtime.inputs import read_input, require_input
from rulec_runtime.lists import (
    date_range,
    distinct,
    first,
    highest,
    item,
    join,
    last,
    lowest,
    number_range,
    take,
    take_last,
)
from rulec_runtime.sites import Site, absent, no_value, refuse, too_large, undecided
from rulec_runtime.times import add_duration, time_since
from rulec_runtime.trace import TracedEvaluation as TracedCase
from rulec_runtime.trace import traced
from rulec_runtime.types import Type
from rulec_runtime.values import plain
