"""A lock that a forked child never inherits in the locked state."""

import contextlib
import os
import threading
from collections.abc import Iterator


class ForkSafeLock:
    """A fork waits its turn for the lock, so the child finds whatever it guards at rest."""

    def __init__(self) -> None:
        self._lock, self._queue = threading.Lock(), threading.Lock()
        if hasattr(os, "register_at_fork"):
            release = self._lock.release
            os.register_at_fork(before=self._acquire, after_in_parent=release, after_in_child=self._renew)

    def _acquire(self) -> None:
        # Without the queue, a thread in a loop would take the lock again before a waiting one woke.
        with self._queue:
            self._lock.acquire()

    def _renew(self) -> None:
        self._queue = threading.Lock()
        self._lock.release()

    @contextlib.contextmanager
    def held(self) -> Iterator[None]:
        self._acquire()
        try:
            yield
        finally:
            self._lock.release()
