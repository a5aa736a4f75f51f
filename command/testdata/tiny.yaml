title: A tiny comparison
train: ./train
test: ./test
patch: 4
patches: 400
gamma: 2
dictionary:
  learner: ksvd
  params: {sparsity: 2, iterations: 3}
tuning: {mosaic: 64, steps: [8, 16, 32], rates: [0.8, 1.4, 2.2]}
methods:
  omp-e:
    sweep: {error: [200, 600, 1800]}
  gvcsr:
    sweep: {alpha: [20, 60, 180]}
  rd-beam:
    sweep: {step: [12, 24, 48]}
anchor: omp-e
