import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from pages.ui.session.turns import Turns


def test_the_next_goes_once_the_turn_is_given_up():
    turns = Turns(600)
    with ThreadPoolExecutor(1) as pool, turns.taken():
        second = pool.submit(turns.take)
        assert not wait([second], 0.05).done
        turns.give_up()
        second.result(60)


def test_a_page_that_fails_ends_its_turn():
    turns = Turns(600)
    with pytest.raises(KeyError), turns.taken():
        raise KeyError
    with ThreadPoolExecutor(1) as pool:
        assert wait([pool.submit(turns.take)], 60).done


def test_slow_pages_hold_up_nobody_for_good():
    turns = Turns(0.01)
    all_inside = threading.Barrier(3)

    @turns.taken()
    def draw(_):
        return all_inside.wait(60)

    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(draw, range(3))) == [0, 1, 2]
