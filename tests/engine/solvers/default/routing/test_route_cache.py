from tests.support.builders import customer, day_of, item, van
from tests.support.route_search import searcher_at


def test_a_load_serves_every_order_of_one_customers_pieces():
    orders = [customer(key, item(quantity=4), at=(1, n)) for n, key in enumerate("abc")]
    searcher = searcher_at(day_of(orders, van((1200, 100, 100)), loads="tight", split=True), {})
    owners = searcher.context.problem.nodes["customer"].tolist()
    a, b, c = ([n for n, owner in enumerate(owners) if owner == each] for each in range(3))
    assert len(b) > 1

    def loads_after(route):
        searcher.adopt({0: route})
        return int(searcher.context.cache.filled["packed_routes"][0])

    loads = loads_after(a + b + c)
    assert loads_after(a + b[::-1] + c) == loads
    assert loads_after(a + c + b) == loads + 1
