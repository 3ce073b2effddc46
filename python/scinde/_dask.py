"""`factor_many` on a Dask cluster.

Items travel in batches, each one task whose answers go to fixed places in the list. Dask runs a task again if its worker
dies, so no answer is lost, and a place is filled once, so none is repeated.
"""

# mypy: disable-error-code="import-not-found, import-untyped"

import pickle
from typing import Any

import distributed

from ._errors import ArgumentError, WorkerError
from ._many import factor_each

# A task costs the scheduler about a millisecond, and a batch is done again whole if its worker dies.
_LARGEST_BATCH = 4096
# Several batches for each thread even out items of unequal cost.
_BATCHES_PER_THREAD = 8


def factor_batch(batch: bytes) -> bytes:
    """Runs on a worker. Both lists travel as bytes, so that Dask does not search them for its own keys and futures."""
    return pickle.dumps(factor_each(*pickle.loads(batch)))


class _Run:
    """The tasks of one call, and the answers so far."""

    def __init__(self, items: list[Any], client: Any, keywords: dict[str, Any]) -> None:
        self.items, self.client, self.keywords = items, client, keywords
        self.results: list[Any] = [None] * len(items)
        self.batches: dict[Any, range] = {}
        self.finished = distributed.as_completed(loop=client.loop)

    def submit(self, batch: range) -> None:
        try:
            problems = pickle.dumps((self.items[batch.start : batch.stop], self.keywords))
        except Exception as error:  # noqa: BLE001 (an object's own __reduce__ may raise anything)
            self.halve(batch, ArgumentError(f"this item cannot be sent to a worker: {error!r}"))
        else:
            future = self.client.submit(factor_batch, problems, pure=False)
            self.batches[future] = batch
            self.finished.add(future)

    def halve(self, batch: range, failure: Exception) -> None:
        """Divides a batch that failed as a whole, until the item at fault is alone."""
        if len(batch) == 1:
            self.results[batch.start] = failure
        else:
            self.submit(batch[: len(batch) // 2])
            self.submit(batch[len(batch) // 2 :])

    def collect(self) -> None:
        for future in self.finished:
            batch = self.batches.pop(future)
            if future.cancelled():
                raise WorkerError("the cluster was closed, or its work was cancelled")
            try:
                self.results[batch.start : batch.stop] = pickle.loads(future.result())
            except Exception as error:  # noqa: BLE001 (whatever a task raised)
                self.halve(batch, WorkerError(f"no worker could answer this item: {error!r}"))
            future.release()


def factor_on_cluster(items: list[Any], client: Any, keywords: dict[str, Any]) -> list[Any]:
    if not isinstance(client, distributed.Client) or client.asynchronous:
        raise ArgumentError(f"`client` must be a synchronous distributed.Client, not {client!r}")
    if client.status == "closed":
        raise WorkerError("the client is closed")
    run, batches = _Run(items, client, keywords), _BATCHES_PER_THREAD * max(1, sum(client.nthreads().values()))
    size = max(1, min(_LARGEST_BATCH, -(-len(items) // batches)))
    try:
        for start in range(0, len(items), size):
            run.submit(range(start, min(start + size, len(items))))
        run.collect()
        # Dask blames every task that a worker held when it died, so each suspect gets a turn alone.
        for index, result in enumerate(run.results):
            if isinstance(result, WorkerError):
                run.submit(range(index, index + 1))
                run.collect()
    except BaseException as interruption:
        interruption.partial = run.results  # type: ignore[attr-defined]
        for future in run.batches:
            future.release()
        raise
    return run.results
