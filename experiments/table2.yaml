title: "Table II: seconds per iteration of the dictionary learners"
description: >-
  Each learner runs alone on one core, from the same start, in interleaved repeats.
  A repeat's time is the mean over its iterations.
notes:
  - GVCSR learns with our restart rule, since Algorithm 2 as printed diverges.
  - GVCSR updates its atoms as exact K-SVD does, so the claims compare it with that form of K-SVD.
  - RLS-DLA is timed in its published form.
  - The paper's claims are in words, so we chose the factors that they must meet.
  - Times depend on the sparsity, which the paper does not give. These are the settings of Figure 9, where GVCSR keeps fewer atoms than OMP.
  - The paper's times are from MATLAB R2016a on a Core i7-4770 at 3.4 GHz, for a problem of unstated size.
  - The paper's times look like those of the update alone, since its SGK takes a hundredth of K-SVD's time and both code alike.
kind: timing
train: [csiq, gb82]
patches: 30000
gamma: 4
repeats: 7
dictionary:
  params: {sparsity: 16, iterations: 3}
methods:
  ksvd: {label: "K-SVD, approximate", origin: control}
  ksvd-exact: {origin: paper, reference: 2.23, dictionary: {learner: ksvd, params: {exact: true}}}
  mod: {reference: 0.59}
  odl: {reference: 1.88}
  rls: {label: "RLS-DLA, in batches", origin: control}
  rls-recursive: {label: RLS-DLA, origin: paper, reference: 5.16, dictionary: {learner: rls, params: {recursive: true}}}
  sgk: {reference: 0.02}
  ssgk: {reference: 0.01}
  gvcsr:
    reference: 2.72
    dictionary: {params: {sparsity: null, alpha: 100, beta_k: 4}}

claims:
  - text: GVCSR's time is close to exact K-SVD's (at most twice as long)
    source: paper, IV-A
    kind: time
    method: gvcsr
    against: ksvd-exact
    factor: 2
  - text: GVCSR is much faster than RLS-DLA (at most two thirds of its time)
    source: paper, IV-A
    kind: time
    method: gvcsr
    against: rls-recursive
    factor: 0.667
  - text: Counting only the dictionary update, GVCSR's time is close to exact K-SVD's (at most twice as long)
    source: our reading of Table II
    kind: time
    method: gvcsr
    against: ksvd-exact
    stages: update
    factor: 2
  - text: Counting only the dictionary update, GVCSR is much faster than RLS-DLA (at most two thirds of its time)
    source: our reading of Table II
    kind: time
    method: gvcsr
    against: rls-recursive
    stages: update
    factor: 0.667

fallback:
  train: sample-train
  patches: 12000
quick:
  patches: 3000
  repeats: 3
  dictionary: {params: {iterations: 2}}
