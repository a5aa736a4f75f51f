# gvcsr -exp examples/sklearn/learner.yaml
title: scikit-learn's dictionary beside K-SVD's
description: >-
  An outside program as a learner. Both learners get the same patches and
  the same first atoms, and the same coder uses their dictionaries.
train: sample-train
test: sample-test
crop: 256
patches: 8000
gamma: 2
tuning: {mosaic: 768, rates: [0.3, 0.5, 0.8, 1.2]}

methods:
  ksvd:
    coder: omp-e
    sweep: &errors {error: {from: 200, to: 8000, count: 8}}
    dictionary: {learner: ksvd, params: {sparsity: 4, iterations: 10}}
  sklearn:
    label: scikit-learn
    coder: omp-e
    sweep: *errors
    dictionary:
      program:
        command: [python3, learn.py, "{alpha}", "{seed}", "{signals}", "{start}", "{dict}"]
        deps: [learn.py]
      params: {alpha: 40}

quick:
  images: 1
  crop: 96
  patches: 600
  tuning: {mosaic: 96}
