# gvcsr -exp examples/codecs/sets.yaml
# It needs NumPy and Pillow.
title: An outside codec for sets, by an outside metric
kind: sets
test: sample-views
crop: 128
metrics:
  - name: mae
    label: MAE
    better: lower
    program: {command: [python3, mae.py, "{original}", "{decoded}"], deps: [mae.py]}
plots: [rate-distortion, rate-mae]

methods:
  differences:
    program:
      encode: [python3, differences.py, encode, "{images}", "{stream}", "{setting}"]
      decode: [python3, differences.py, decode, "{stream}", "{images}"]
      deps: [differences.py]
    settings: [6, 12, 24, 48]
  3d-spiht: {}

quick: {images: 2, crop: 48}
