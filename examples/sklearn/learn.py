"""scikit-learn's online dictionary learning as a learner for gvcsr.

usage: learn.py ALPHA SEED SIGNALS.npy START.npy DICT.npy

gvcsr has a signal or an atom in each column, and scikit-learn in each row.
"""

import sys

import numpy as np
from sklearn.decomposition import MiniBatchDictionaryLearning


def main(alpha: str, seed: str, signals_path: str, start_path: str, dict_path: str) -> None:
    signals, start = np.load(signals_path), np.load(start_path)
    learner = MiniBatchDictionaryLearning(
        n_components=start.shape[1],
        alpha=float(alpha),
        dict_init=start.T,
        batch_size=256,
        max_iter=2,
        random_state=int(seed),
    )
    np.save(dict_path, learner.fit(signals.T).components_.T)


if __name__ == "__main__":
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    main(*sys.argv[1:])
