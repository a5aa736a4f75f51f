title: Regression check on Kodak
description: >-
  A short run for continuous integration. It trains on the bundled photos,
  so that it needs only the dataset that `gvcsr fetch kodak` gets.
train: sample-train
test: kodak
patches: 12000
gamma: 4
dictionary:
  learner: ksvd
  params: {sparsity: 4, iterations: 10}
tuning: {mosaic: 1024, rates: [0.25, 0.5, 1]}
methods:
  omp-e:
    sweep: {error: {from: 1000, to: 64000, count: 10}}
  gvcsr:
    params: {beta_k: 0.01}
    sweep: {alpha: {from: 16, to: 2000, count: 8}}
  rd-beam:
    sweep: {step: {from: 10, to: 80, count: 10}}

fallback:
  test: sample-test
quick:
  images: 2
  crop: 96
  patches: 3000
  dictionary: {params: {iterations: 3}}
  tuning: {mosaic: 96}
