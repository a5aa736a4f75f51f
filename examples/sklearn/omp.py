"""scikit-learn's OMP as a coder for gvcsr.

usage: omp.py SPARSITY DICT.npy SIGNALS.npy CODES.npy

D is N×M and the signals are N×K; the codes must be M×K.
"""

import sys
import warnings

import numpy as np
from sklearn.linear_model import orthogonal_mp_gram


def main(sparsity: str, dict_path: str, signals_path: str, codes_path: str) -> None:
    d, s = np.load(dict_path), np.load(signals_path)
    # A flat patch needs no atom, which scikit-learn reports as a warning.
    warnings.simplefilter("ignore", RuntimeWarning)
    codes = orthogonal_mp_gram(d.T @ d, d.T @ s, n_nonzero_coefs=int(sparsity))
    np.save(codes_path, codes.reshape(d.shape[1], s.shape[1]))


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
