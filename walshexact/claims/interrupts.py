"""Ctrl-C at a safe moment. Raised inside z3's bindings or a finaliser, it would be dropped."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_pressed = threading.Event()


def has_default_handler() -> bool:
    """Whether Ctrl-C is ours to handle: this is the main thread, and nobody else has taken it."""
    is_main_thread = threading.current_thread() is threading.main_thread()
    return is_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C to the end of the block, or to the next `check_interrupt`."""
    if not has_default_handler():
        yield
        return
    _pressed.clear()
    signal.signal(signal.SIGINT, lambda *_: _pressed.set())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    check_interrupt()


def check_interrupt() -> None:
    """Raise the Ctrl-C that has been put off, if there is one."""
    if _pressed.is_set():
        _pressed.clear()
        raise KeyboardInterrupt


@contextmanager
def children_deaf() -> Iterator[None]:
    """A process started in this block inherits a mask, so Ctrl-C cannot reach it as it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
