"""SciPy's side of peers_test.go: checks the files ours-*, then writes good-* and bad-* into the working directory."""

import glob

import numpy as np
import scipy.io
import scipy.sparse as sp

for path in glob.glob("ours-*"):
    if path.endswith(".mat"):
        got = scipy.io.loadmat(path)["A"]
    else:
        got = sp.load_npz(path) if "sparse" in path else np.load(path)["A"]
    assert sp.issparse(got) == ("sparse" in path) and got.dtype == np.float64, path
    want = np.zeros((2, 3)) if "zero" in path else np.array([[1, 0, 3], [4, 0, -0.1]])
    assert np.array_equal(got.toarray() if sp.issparse(got) else got, want), path
    print(path)

x = np.array([[1, 0, 3], [4, 0, 6]])
for kind in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8".split():
    for order, end in (("C", "<"), ("F", ">")):
        typed = x.astype(end + kind, order=order)
        np.save(f"good-{kind}-{order}.npy", typed)
        (np.savez if order == "C" else np.savez_compressed)(f"good-{kind}-{order}.npz", typed)
        scipy.io.savemat(f"good-{kind}-{order}.mat", {"signals": x.astype(kind)}, do_compression=order == "C")
for compressed in (False, True):
    for layout in ("csc", "csr", "coo", "dia"):
        sp.save_npz(f"good-{layout}-{compressed}.npz", sp.coo_matrix(x).asformat(layout), compressed)
    scipy.io.savemat(f"good-sparse-{compressed}.mat", {"S": sp.csc_matrix(x * 1.0)}, do_compression=compressed)
    others = {"note": "text", "info": {"a": 1}, "z": x * 1j, "X": x, "cube": np.ones((2, 2, 2))}
    scipy.io.savemat(f"several-{compressed}.mat", others, do_compression=compressed)
sp.save_npz("good-repeats.npz", sp.coo_matrix(([1, 3, 4, 2, 4], ([0, 0, 1, 1, 1], [0, 2, 0, 2, 2])), (2, 3)))
np.savez("several.npz", note="text", X=x, z=x * 1j)

for kind in "f8 f4 i4 i2 u2 u1".split():
    scipy.io.savemat(f"good-{kind}-v4.mat", {"S": x.astype(kind)}, format="4")
scipy.io.savemat("good-sparse-v4.mat", {"S": sp.csc_matrix(x * 1.0)}, format="4")
scipy.io.savemat("several-v4.mat", {"note": "text", "z": x * 1j, "X": x}, format="4")

scipy.io.savemat("bad-NaN.mat", {"S": x * np.nan})
scipy.io.savemat("bad-no variable.mat", {})
np.savez('bad-"|O".npz', S=np.array([None, 1]))
sp.save_npz("bad-tocsc.npz", sp.bsr_matrix(x))
sp.save_npz("bad-would expand.npz", sp.coo_matrix((30000, 30000)))
np.savez_compressed("bad-for so few bytes.npz", S=np.zeros((64, 1 << 19), np.int8))

halves = np.arange(1 << 16, dtype=np.uint16).view(np.float16)
halves = halves[np.isfinite(halves)].reshape(62, -1)
np.save("halves.npy", halves)
np.save("doubles.npy", np.asfortranarray(halves, np.float64))
