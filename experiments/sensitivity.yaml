title: "Sensitivity: does any reading of the paper give its ranking?"
description: >-
  Figure 5 in small, under each choice that the paper leaves open, one at a time, and then under
  those that favour GVCSR together. Every method is tuned anew in every variant.
train: [csiq, gb82]
test: kodak
crop: 256
patches: 40000
dictionary:
  learner: ksvd
  params: {sparsity: 16, iterations: 50}
panels: [{gamma: 4}, {gamma: 16}]
tuning:
  budget: 140
  mosaic: 2048
  steps: {from: 3.7, to: 220, count: 13}
  rates: [0.2, 0.3, 0.46, 0.69, 1.05]
anchor: omp-e

methods:
  omp-l: {sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24, 32]}}
  omp-e: {sweep: {error: {from: 150, to: 100000, count: 28}}}
  rdomp: {sweep: {step: {from: 4, to: 100, count: 22}}}
  gvcsr: {sweep: {alpha: {from: 5, to: 1280, count: 11}, beta_k: [0.005, 0.015, 0.04, 0.12, 0.35, 1]}}

variants:
  - label: Our reading
  - label: Conditional μ
    methods:
      gvcsr:
        params: {max_iterations: 300} # too low a threshold stalls μ for ever
        sweep: # the best threshold is near 0.002√α
          - {alpha: [14, 24], grow_below: [0.009, 0.013], beta_k: &two [0.03, 0.1]}
          - {alpha: [40, 70], grow_below: [0.014, 0.02], beta_k: *two}
          - {alpha: [120, 200], grow_below: [0.024, 0.036], beta_k: *two}
          - {alpha: [340, 580], grow_below: [0.029, 0.044], beta_k: *two}
          - {alpha: [1000, 1700, 2900], grow_below: [0.045, 0.07], beta_k: *two}
  - {label: DC kept, dc: kept}
  - {label: Huffman, entropy: huffman}
  - {label: Pooled PSNR, psnr: pooled}
  - {label: ODL's atoms, dictionary: {learner: odl, params: {iterations: 10}}}
  - {label: GVCSR's atoms, dictionary: {learner: gvcsr, params: {sparsity: null, alpha: 100, beta_k: 4, iterations: 20}}} # the best of learner-search.yaml
  - {label: Trained at 4, dictionary: {params: {sparsity: 4}}}
  - {label: Trained at 32, dictionary: {params: {sparsity: 32, iterations: 25}}}
  - {label: Low rates, tuning: {rates: [0.08, 0.11, 0.15, 0.21, 0.3]}}
  - label: High rates
    tuning: {rates: [1, 1.3, 1.7, 2.2, 2.8], steps: {from: 0.95, to: 28, count: 11}}
    methods:
      omp-l: {sweep: {sparsity: [8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56]}}
      omp-e: {sweep: {error: {from: 4, to: 1500, count: 24}}}
      rdomp: {sweep: {step: {from: 1, to: 16, count: 16}}}
      gvcsr: {sweep: {alpha: {from: 0.2, to: 50, count: 9}, beta_k: [0.001, 0.004, 0.015, 0.06, 0.25]}}
  - {label: Three seeds, seeds: [1, 2, 3]}

claims:
  - {text: GVCSR beats OMP-L, <<: &paper {source: "paper, IV-A", method: gvcsr}, against: omp-l}
  - {text: GVCSR beats OMP-E, <<: *paper, against: omp-e}
  - {text: GVCSR beats RDOMP, <<: *paper, against: rdomp}
  - {text: GVCSR's gain over all three grows with γ, <<: *paper, kind: grows, against: [omp-l, omp-e, rdomp]}

fallback:
  train: sample-train
  test: sample-test
  crop: 96
  patches: 3000
  dictionary: {params: {iterations: 5}}
  tuning: {mosaic: 96}
quick:
  panels: [{gamma: 1}, {gamma: 2}]
  images: 2
  crop: 48
  patches: 600
  dictionary: {params: {iterations: 2}}
  tuning: {mosaic: 32, steps: {count: 5}}
