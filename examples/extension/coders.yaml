title: Matching pursuit against OMP, on a dictionary from gradient descent
train: sample-train
test: sample-test
crop: 96
patches: 2000
gamma: 2
dictionary: {learner: gradient, params: {iterations: 5}}
tuning: {mosaic: 128, steps: [8, 16, 32], rates: [0.3, 0.5, 0.8, 1.2]}
methods:
  mp: {label: MP, sweep: &errors {error: {from: 500, to: 16000, count: 6}}}
  omp-e: {sweep: *errors}
anchor: omp-e
claims:
  - {text: The refit pays for itself, method: omp-e, against: mp}
