"""Order Price Protection in OpenFisca, from Parquet to Parquet. Usage: peer_openfisca.py INPUT OUTPUT"""

import sys

import numpy as np
import pyarrow as pa
from openfisca_core.entities import build_entity
from openfisca_core.indexed_enums import Enum, EnumArray
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable
from pyarrow import compute, parquet

DAY = "2015-07-13"
PRICES = ("limit_price", "nbb", "nbo", "internal_bid", "internal_offer")
Order = build_entity("order", "orders", "An order", is_person=True)
system = TaxBenefitSystem([Order])


class Side(Enum):
    buy = "buy"
    sell = "sell"


class OrderType(Enum):
    limit = "limit"
    market = "market"


class TimeInForce(Enum):
    day = "day"
    gtc = "gtc"
    ioc = "ioc"
    other = "other"


class Session(Enum):
    open = "open"
    pre_open = "pre_open"
    halted = "halted"
    closed = "closed"


CHOICES = {"side": Side, "order_type": OrderType, "time_in_force": TimeInForce, "session": Session}


def declare(name, value_type, **details):
    members = {"value_type": value_type, "entity": Order, "definition_period": DateUnit.DAY, **details}
    system.add_variable(type(name, (Variable,), members))


def reference(order, day):
    offer = np.fmin(order("nbo", day), order("internal_offer", day))
    return np.where(
        order("side", day) == Side.buy, offer, np.fmax(order("nbb", day), order("internal_bid", day))
    )


def bound(order, day):
    price = order("reference", day)
    band = np.where(price > 1, np.float32(0.5), np.float32(1))
    return price * np.where(order("side", day) == Side.buy, 1 + band, 1 - band)


def rejected(order, day):
    limit, edge = order("limit_price", day), order("bound", day)
    exempt = (order("order_type", day) == OrderType.market) | (
        order("time_in_force", day) == TimeInForce.other
    )
    screened = (order("session", day) == Session.open) & ~exempt & ~order("iso", day)
    return screened & np.where(order("side", day) == Side.buy, limit > edge, limit < edge)


def main(source, target):
    for name in PRICES:
        declare(name, float)
    for name, choices in CHOICES.items():
        declare(name, Enum, possible_values=choices, default_value=next(iter(choices)))
    declare("iso", bool)
    declare("reference", float, formula=reference)
    declare("bound", float, formula=bound)
    declare("rejected", bool, formula=rejected)

    table = parquet.read_table(source)
    simulation = SimulationBuilder().build_default_simulation(system, count=table.num_rows)
    for name in PRICES:
        simulation.set_input(name, DAY, table[name].cast(pa.float64()).to_numpy())
    for name, choices in CHOICES.items():
        # Encoding in Arrow is far quicker than handing OpenFisca strings.
        codes = compute.index_in(table[name], pa.array([choice.name for choice in choices]))
        simulation.set_input(name, DAY, EnumArray(codes.to_numpy().astype(np.uint8), choices))
    simulation.set_input("iso", DAY, table["iso"].to_numpy())
    for name in ("rejected", "reference", "bound"):
        table = table.append_column(name, pa.array(simulation.calculate(name, DAY), from_pandas=True))
    parquet.write_table(table, target)


if __name__ == "__main__":
    main(*sys.argv[1:])
