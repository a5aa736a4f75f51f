# gvcsr -exp examples/sklearn/sklearn.yaml
title: scikit-learn's OMP beside the built-in coders
description: >-
  An outside program as a coder. It runs the same algorithm as OMP-L,
  so the two curves should coincide.
train: sample-train
test: sample-test
crop: 256
patches: 12000
gamma: 4
dictionary:
  learner: ksvd
  params: {sparsity: 4, iterations: 10}
tuning: {mosaic: 768, rates: [0.3, 0.5, 0.8, 1.2]}

methods:
  sklearn:
    label: scikit-learn OMP
    program:
      command: [python3, omp.py, "{sparsity}", "{dict}", "{signals}", "{codes}"]
      deps: [omp.py]
      timeout: 2m
    sweep: {sparsity: [2, 4, 6, 10]}
  omp-l:
    sweep: {sparsity: [2, 4, 6, 10]}
  gvcsr-beam:
    sweep: {alpha: {from: 40, to: 2500, count: 8}}
anchor: omp-l

quick:
  images: 1
  crop: 96
  patches: 3000
  tuning: {mosaic: 96, rates: [0.5, 1.2]}
