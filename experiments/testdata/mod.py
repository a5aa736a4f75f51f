"""The built-in learner mod once more, in NumPy.

usage: mod.py SPARSITY ITERATIONS SIGNALS START DICT ROUNDS
"""

import sys

import numpy as np


def omp(d: np.ndarray, signals: np.ndarray, sparsity: int) -> np.ndarray:
    codes = np.zeros((d.shape[1], signals.shape[1]))
    for k, signal in enumerate(signals.T):
        support: list[int] = []
        residual = signal
        while len(support) < sparsity and residual @ residual > 1e-12 * (signal @ signal):
            support.append(int(np.argmax(np.abs(d.T @ residual))))
            codes[support, k] = np.linalg.lstsq(d[:, support], signal, rcond=None)[0]
            residual = signal - d @ codes[:, k]
    return codes


def renew(d: np.ndarray, signals: np.ndarray, users: np.ndarray, misfit: np.ndarray) -> None:
    """Replaces atoms that are hardly used, or that repeat a more used one, by the worst-fitted signals."""
    rank = np.argsort(np.argsort(-users, kind="stable"))
    repeats = (np.abs(d.T @ d) > 0.99) & (rank[None, :] < rank[:, None])
    idle = (users < 4) | repeats.any(axis=1)
    for k in np.argsort(-misfit, kind="stable"):
        if not idle.any():
            return
        atom = signals[:, k] / np.linalg.norm(signals[:, k])
        if np.abs(d[:, ~idle].T @ atom).max() <= 0.99:
            first = np.argmax(idle)
            d[:, first], idle[first] = atom, False


def main(sparsity: str, iterations: str, signals_path: str, start_path: str, dict_path: str, rounds_path: str) -> None:
    signals, d = np.load(signals_path), np.load(start_path)
    rounds = []
    for left in reversed(range(int(iterations))):
        codes = omp(d, signals, int(sparsity))
        misfit = ((signals - d @ codes) ** 2).sum(axis=0)
        rounds.append([misfit.mean(), np.count_nonzero(codes) / codes.shape[1], misfit.mean() / 2])
        gram = codes @ codes.T
        tie = 1e-9 * np.trace(gram) / len(gram)
        d = np.linalg.solve(gram + tie * np.eye(len(gram)), codes @ signals.T + tie * d.T).T
        if left > 0:  # the last atoms are left for gvcsr to scale
            d /= np.linalg.norm(d, axis=0)
            renew(d, signals, np.count_nonzero(codes, axis=1), misfit)
    np.save(dict_path, d)
    np.save(rounds_path, rounds)


if __name__ == "__main__":
    main(*sys.argv[1:])
