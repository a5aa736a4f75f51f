"""The peers' side of gvcsr bench: reads one JSON request a line, and answers each with one line."""

import functools
import importlib
import json
import os
import sys
import time
import warnings
from typing import TYPE_CHECKING, Callable, TypedDict

import numpy as np

if TYPE_CHECKING:
    from scipy.sparse import csc_matrix

warnings.simplefilter("ignore")
load = functools.lru_cache(np.load)  # the files are in Fortran order, as SPAMS needs them


class Request(TypedDict):
    """See request in peer.go."""

    operation: str
    dict: str
    signals: str
    output: str
    sparsity: int
    batch: int
    batches: int


def timed(work: Callable[[], object], at_least: float = 0.05) -> float:
    """Repeats short work, and returns the seconds of its fastest call."""
    calls = []
    while sum(calls) < at_least:
        start = time.perf_counter()
        work()
        calls.append(time.perf_counter() - start)
    return min(calls)


def version(name: str) -> str:
    try:
        return getattr(importlib.import_module(name), "__version__", "of unknown version")
    except ImportError:
        return ""


def blas() -> str:
    try:
        from threadpoolctl import threadpool_info
    except ImportError:
        return "a BLAS that only threadpoolctl could name"
    found = [i for i in threadpool_info() if i["user_api"] == "blas"]
    names = ["{} {}, {} kernel".format(i["internal_api"], i["version"], i.get("architecture", "default")) for i in found]
    return "; ".join(names).replace("openblas", "OpenBLAS") or "no optimised BLAS"


def describe(_: Request) -> "dict[str, str]":
    return {"sklearn": version("sklearn"), "spams": version("spams"), "numpy": np.__version__, "blas": blas()}


@functools.lru_cache(2)
def layouts(dict_path: str, signals_path: str) -> "list[Callable[[], object]]":
    """DᵀS into memory that is already there, in each order of the three matrices."""
    d, s = load(dict_path), load(signals_path)
    out = np.ones(d.shape[1] * s.shape[1])
    products = []
    for a in (d.T, np.asfortranarray(d.T)):
        for b in (s, np.ascontiguousarray(s)):
            products.append(functools.partial(np.dot, a, b, out.reshape(len(a), -1)))
            products.append(functools.partial(np.dot, b.T, a.T, out.reshape(-1, len(a))))
    return products


def product(r: Request) -> "dict[str, float]":
    return {"seconds": min(timed(work, 0.01) for work in layouts(r["dict"], r["signals"]))}


def sklearn_omp(r: Request) -> "dict[str, float]":
    from sklearn.linear_model import orthogonal_mp_gram

    d, s = load(r["dict"]), load(r["signals"])
    return {"seconds": timed(lambda: orthogonal_mp_gram(d.T @ d, d.T @ s, n_nonzero_coefs=r["sparsity"], copy_Gram=False, copy_Xy=False))}


def pursue(signals: np.ndarray, atoms: np.ndarray, r: Request) -> "csc_matrix":
    """Runs SPAMS's OMP. Left out, eps and lambda1 are read from dead variables, and may stop it at once."""
    import spams

    codes = spams.omp(signals, atoms, L=r["sparsity"], eps=0.0, lambda1=0.0, numThreads=1)
    if codes.nnz == 0:
        sys.exit("SPAMS chose no atom, so its time means nothing")
    return codes


def spams_omp(r: Request) -> "dict[str, float]":
    d, s = load(r["dict"]), load(r["signals"])
    return {"seconds": timed(lambda: pursue(s, d, r))}


def spams_single(r: Request) -> "dict[str, float]":
    d, s = load(r["dict"]), load(r["signals"])
    code = functools.partial(pursue, s.astype(np.float32), d.astype(np.float32), r)
    residual = s - (code().T.astype(np.float64) @ d.T).T
    return {"seconds": timed(code), "error": np.sum(residual**2) / s.shape[1]}


def spams_files(r: Request) -> "dict[str, float]":
    """Does what gvcsr code does: reads both matrices, and puts the dense codes on the disk."""
    start = time.perf_counter()
    codes = pursue(np.load(r["signals"]), np.load(r["dict"]), r)
    with open(r["output"], "wb") as file:
        np.save(file, codes.toarray())
        file.flush()
        os.fsync(file.fileno())
    seconds = time.perf_counter() - start
    os.remove(r["output"])
    return {"seconds": seconds}


def spams_train(r: Request) -> "dict[str, float]":
    import spams

    d, s = load(r["dict"]).copy(order="F"), load(r["signals"])
    start = time.perf_counter()
    d = spams.trainDL(s, D=d, mode=3, lambda1=r["sparsity"], iter=r["batches"], batchsize=r["batch"], numThreads=1, verbose=False)
    seconds = time.perf_counter() - start
    np.save(r["output"], d)
    return {"seconds": seconds}


operations = {f.__name__: f for f in (describe, product, sklearn_omp, spams_omp, spams_single, spams_files, spams_train)}
for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps(operations[request["operation"]](request)), flush=True)
