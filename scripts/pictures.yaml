# The run behind the README's figure and the screenshot of the report; see pictures.py.
name: coders
title: Four sparse coders on three photos
train: sample-train
test: sample-test
crop: 192
patches: 12000
gamma: 4
dictionary: {learner: ksvd, params: {sparsity: 16, iterations: 20}}
tuning: {mosaic: 512, rates: [0.25, 0.4, 0.6, 0.85, 1.1]}
anchor: omp-e
methods:
  gvcsr:
    params: {beta_k: 0.03}
    sweep: {alpha: {from: 5, to: 1280, count: 12}}
  omp-e:
    sweep: {error: {from: 300, to: 36000, count: 16}}
  rdomp:
    sweep: {step: {from: 8, to: 80, count: 12}}
  rd-beam:
    params: {width: 16}
    sweep: {step: {from: 8, to: 80, count: 10}}
