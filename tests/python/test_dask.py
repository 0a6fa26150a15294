"""gcbp.dask, on local threads and on a cluster of processes on the loopback address."""

import os
import signal
import time

import dask
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster, wait

import gcbp
import gcbp.dask

COST = [10, 13, 19, 19, 33]


def lengths(count, seed=0):
    return np.random.default_rng(seed).integers(0, 60, count)


def check(result, sizes, capacity, bins, spacing=0):
    """The labels are a packing of the true sizes, at the cost stated."""
    counts = np.bincount(bins)
    assert len(bins) == result.item_count == len(sizes)
    assert len(counts) == result.bin_count and counts.min() >= 1
    assert (np.bincount(bins, sizes) + spacing * (counts - 1)).max() <= capacity
    assert np.array(COST)[counts - 1].sum() == result.cost


def test_an_array_costs_what_one_machine_reaches():
    sizes = lengths(5000)
    result = gcbp.dask.pack(da.from_array(sizes, chunks=((700, 0, 4000, 300),)), 100, cost=COST, spacing=2)
    check(result, sizes, 100, result.item_bins.compute(), spacing=2)
    assert (result.status, result.grouped) == ("optimal", False)
    assert result.cost == gcbp.pack(sizes, 100, cost=COST, spacing=2).cost


@pytest.mark.parametrize("max_sizes", [1, 8, 40])
def test_a_grid_keeps_the_packing_and_the_bound_valid(max_sizes):
    # Each three fill a bin, and nothing is cheaper for each item, so the optimum is known.
    pairs = np.random.default_rng(1).integers(2**18, 2**20 // 3, (2, 400))
    sizes = np.sort(np.concatenate([*pairs, 2**20 - pairs.sum(axis=0)])) / 2**10
    result = gcbp.dask.pack(da.from_array(sizes, chunks=250), 1024, cost=COST, max_items=3, max_sizes=max_sizes)
    check(result, sizes, 1024, result.item_bins.compute())
    assert result.grouped and result.lower_bound <= 400 * COST[2] <= result.cost
    assert result.gap == pytest.approx(1 - result.lower_bound / result.cost)


def test_the_bins_of_a_series_join_its_frame(tmp_path):
    frame = pd.DataFrame({"tokens": lengths(3000), "text": "x" * 200})
    dd.from_pandas(frame, npartitions=6).to_parquet(tmp_path, write_index=False)
    rows = dd.read_parquet(tmp_path)
    rows = rows[rows["tokens"] > 5]
    result = gcbp.dask.pack(rows["tokens"], 100, cost=COST)
    labelled = rows.assign(bin=result.item_bins)
    assert "shuffle" not in labelled.optimize().tree_repr().lower()
    for done in (labelled.compute(), labelled[["tokens", "bin"]].compute()):
        check(result, done["tokens"], 100, done["bin"])


def frame_of_fives(source, folder):
    """Its partitions are all alike, in their index too where Parquet drops it."""
    frame = pd.DataFrame({"row": range(18), "tokens": 5, "text": "x", "weight": 1.5, "extra": 0})
    rows = dd.from_pandas(frame, npartitions=9)
    if source == "pandas":
        return rows
    rows.to_parquet(folder, write_index=source == "indexed")
    return dd.read_parquet(
        folder, calculate_divisions=source == "indexed", filesystem=source.replace("indexed", "fsspec")
    )


@pytest.mark.parametrize("source", ["pandas", "fsspec", "arrow", "indexed"])
def test_every_slice_and_plan_gives_the_same_labels(source, tmp_path):
    rows = frame_of_fives(source, tmp_path)
    bins = gcbp.dask.pack(rows["tokens"], 10).item_bins
    expected = [row // 2 for row in range(18)]
    assert (
        list(bins.compute()) == list(bins.persist().compute()) == list(bins.to_dask_array().compute()) == expected
    )
    assert (list(bins.head(2)), list(bins.tail(2))) == ([0, 0], [8, 8])
    assert list(bins.partitions[[7, 2, 3, 5]].compute()) == [7, 7, 2, 2, 3, 3, 5, 5]
    labelled = rows.assign(bin=bins)
    assert list(labelled.groupby("bin")["tokens"].sum().compute()) == [10] * 9
    bin_of_row = labelled.compute().set_index("row")["bin"]
    for frame in (labelled, labelled[["row", "bin"]]):
        slices = [
            frame.partitions[4],
            frame.partitions[3:8],
            frame[frame["row"] > 6],
            frame.repartition(npartitions=2),
        ]
        for part in (frame.tail(1), frame.partitions[1:7].tail(2), *(piece.compute() for piece in slices)):
            assert len(part) > 0 and list(part["bin"]) == list(bin_of_row[part["row"]])


def test_empty_partitions_may_be_joined_to_others(tmp_path):
    frame = pd.DataFrame({"tokens": lengths(900), "row": range(900), "a": 0, "b": 0, "c": 0, "d": 0})
    dd.from_pandas(frame, npartitions=9).to_parquet(tmp_path, write_index=False)
    rows = dd.read_parquet(tmp_path)
    rows = rows[(rows["row"] // 100).isin([1, 2, 6, 7])]
    result = gcbp.dask.pack(rows["tokens"], 100, cost=COST)
    done = rows.assign(bin=result.item_bins)[["tokens", "bin"]].compute()
    check(result, done["tokens"], 100, done["bin"])
    assert list(result.item_bins.compute()) == list(done["bin"])


@pytest.mark.parametrize("as_series", [False, True])
def test_stock_holds_across_partitions(as_series):
    sizes = lengths(2000)
    kinds = [gcbp.Kind(120, cost=0, stock=7), {"capacity": 100, "cost": 5}, gcbp.Kind(60, lambda n: 2 + n // 3)]
    source = dd.from_pandas(pd.Series(sizes), npartitions=8) if as_series else da.from_array(sizes, chunks=250)
    result = gcbp.dask.pack(source, kinds=iter(kinds), trim=1, method="greedy")
    bins, bin_kinds = np.asarray(result.item_bins.compute()), result.bin_kinds
    assert (np.bincount(bins, sizes) + 1 <= np.array([120, 100, 60])[bin_kinds]).all()
    assert [kind.used for kind in result.kinds] == list(np.bincount(bin_kinds, minlength=3))
    assert result.kinds[0].used == 7
    assert result.cost == np.choose(bin_kinds, [0, 5, 2 + np.bincount(bins) // 3]).sum()


@pytest.mark.parametrize("max_sizes", [None, 2])
def test_short_stock_leaves_rows_without_a_bin(max_sizes):
    sizes = np.array([5, 4, 6, 5] * 5)
    kinds = [gcbp.Kind(10, cost=1, stock=3)]
    result = gcbp.dask.pack(da.from_array(sizes, chunks=3), kinds=kinds, max_sizes=max_sizes)
    bins = result.item_bins.compute()
    assert (result.status, result.bin_count, result.unpacked_count) == ("short", 3, (bins == -1).sum())
    assert result.item_count == (bins >= 0).sum() and np.bincount(bins[bins >= 0], sizes[bins >= 0]).max() <= 10


def test_a_shortage_that_comes_of_grouping_is_not_called_proven():
    sizes = da.from_array(np.array([4, 6, 4, 6]), chunks=2)
    result = gcbp.dask.pack(sizes, kinds=[gcbp.Kind(10, stock=2)], max_sizes=1)
    assert (result.status, result.unpacked_count, result.lower_bound) == ("unknown", 2, 0)


def test_a_size_that_fits_no_kind_is_named():
    with pytest.raises(ValueError, match="partition 1, item 0: "):
        gcbp.dask.pack(da.from_array(np.array([1, 2, 12, 3]), chunks=2), kinds=[8, 12], trim=1)


def test_no_items():
    result = gcbp.dask.pack(da.zeros(0), 10)
    assert (result.cost, result.status, len(result.item_bins.compute())) == (0, "optimal", 0)


@pytest.mark.parametrize("bad", [11, -1, np.nan])
def test_a_bad_size_is_named(bad):
    with pytest.raises(ValueError, match="partition 1, item 2: the size"):
        gcbp.dask.pack(da.from_array(np.array([1, 2, 3, 4, 5, bad]), chunks=3), 10)


def test_sizes_that_change_are_noticed():
    source = np.array([1, 2, 3, 4])
    result = gcbp.dask.pack(da.zeros(4, dtype=int).map_blocks(lambda _: source.copy(), dtype=int), 10)
    source[0] = 9
    with pytest.raises(ValueError, match="no longer holds"):
        result.item_bins.compute()


def test_a_cluster_survives_the_loss_of_workers(tmp_path):
    """One worker dies while it counts, and another once it holds labels."""
    sizes, marker = lengths(80_000), tmp_path / "lost"

    def die_once(block, block_id):
        if block_id == (5,) and not marker.exists():
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with (
        # By default the cluster gives up on a worker that takes 15 s to restart, as one may on a busy machine.
        # With both given up, the last computation would wait for a worker for ever.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "10m"}),
        LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        Client(cluster) as client,
    ):
        source = da.from_array(sizes, chunks=10_000).map_blocks(die_once, meta=sizes[:0])
        result = gcbp.dask.pack(source, 100, cost=COST)
        assert marker.exists()
        labels = result.item_bins.persist()
        wait(labels, timeout=300)
        holder = next(iter(client.who_has(labels).values()))[0]
        os.kill(client.run(os.getpid, workers=[holder])[holder], signal.SIGKILL)
        deadline = time.monotonic() + 60
        while holder in client.nthreads() and time.monotonic() < deadline:
            time.sleep(0.05)
        check(result, sizes, 100, client.compute(labels).result(timeout=300))
    assert result.cost == gcbp.pack(sizes, 100, cost=COST).cost
