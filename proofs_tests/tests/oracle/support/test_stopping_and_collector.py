import gc
import signal

import pytest

from nawrotzki.support import collector, stopping


def test_a_signal_cuts_neither_a_held_block_nor_the_clean_up():
    done = []
    with pytest.raises(stopping.Stopped), stopping.on_signals():
        try:
            with stopping.held():
                signal.raise_signal(signal.SIGTERM)
                done.append("held")
            done.append("too far")
        finally:
            signal.raise_signal(signal.SIGTERM)
            done.append("clean-up")
    assert done == ["held", "clean-up"]


def test_threads_leave_the_collector_on(monkeypatch):
    """The worst interleaving: one call ends just after another has found the collector off."""
    first, look = collector.paused(), gc.isenabled
    first.__enter__()
    with monkeypatch.context() as patch:
        patch.setattr(gc, "isenabled", lambda: (look(), first.__exit__(None, None, None))[0])
        with collector.paused():
            pass
    was_on = gc.isenabled()
    gc.enable()
    assert was_on
