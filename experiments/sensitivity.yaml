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
  gvcsr: {sweep: {alpha: [5, 8.71, 15.2, 26.4, 45.9, 80, 139, 243, 422, 735, 1280, 2230], beta_k: [0, 0.005, 0.015, 0.04, 0.12, 0.35, 1, 3]}}

variants:
  - label: Our reading
  - label: Conditional μ
    methods: &conditional
      gvcsr: &growth
        params: {max_iterations: 300} # too low a threshold stalls μ for ever
        sweep: # the best threshold is near 0.003√α; for a small α, a lower one may serve the mosaic but stall on single images
          - {alpha: [14, 24], grow_below: [0.015, 0.022], beta_k: &weights [0, 0.01, 0.03, 0.1, 0.3]}
          - {alpha: [40, 70], grow_below: [0.025, 0.036], beta_k: *weights}
          - &middle {alpha: [120, 200], grow_below: [0.036, 0.05], beta_k: *weights}
          - &high {alpha: [340, 580], grow_below: [0.029, 0.044], beta_k: *weights}
          - &higher {alpha: [1000, 1700, 2900], grow_below: [0.045, 0.07], beta_k: *weights}
  - {label: DC kept, dc: kept}
  - {label: Huffman, entropy: huffman}
  - {label: Pooled PSNR, psnr: pooled}
  - {label: ODL's atoms, dictionary: {learner: odl, params: {iterations: 10}}}
  # On training images, the best βK of GVCSR's learner was about γ.
  - {label: Own atoms (βK 4), dictionary: &own4 {learner: gvcsr, params: {sparsity: null, alpha: 100, beta_k: 4, iterations: 20}}}
  - {label: Own atoms (βK 16), dictionary: &own16 {learner: gvcsr, params: {sparsity: null, alpha: 100, beta_k: 16, iterations: 20}}}
  - {label: Trained at 4, dictionary: {params: {sparsity: 4}}}
  - {label: Trained at 32, dictionary: {params: {sparsity: 32, iterations: 25}}}
  - label: Low rates
    tuning: &low {rates: [0.08, 0.11, 0.15, 0.21, 0.3], steps: {from: 14.4, to: 435, count: 11}}
    methods: {rdomp: &coarse {sweep: {step: {from: 20, to: 200, count: 16}}}}
  - label: High rates
    tuning: {rates: [1, 1.3, 1.7, 2.2, 2.8], steps: {from: 1.33, to: 55, count: 12}}
    methods:
      omp-l: {sweep: {sparsity: [8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56]}}
      omp-e: {sweep: {error: {from: 8, to: 3000, count: 24}}}
      rdomp: {sweep: {step: {from: 1, to: 22, count: 18}}}
      gvcsr: {sweep: {alpha: {from: 0.8, to: 50, count: 7}, beta_k: [0.001, 0.004, 0.015, 0.06, 0.25]}}
  - {label: Three seeds, seeds: [1, 2, 3]}

  # The readings that helped GVCSR most on training images, together.
  - {label: "μ + own (βK 4)", methods: *conditional, dictionary: *own4}
  - {label: "μ + own (βK 16)", methods: *conditional, dictionary: *own16}
  - label: "μ + own, low, 3 seeds"
    seeds: [1, 2, 3]
    dictionary: *own16
    tuning: *low
    methods:
      rdomp: *coarse
      gvcsr: {<<: *growth, sweep: [*middle, *high, *higher, {alpha: [5000, 8500], grow_below: [0.09, 0.14], beta_k: *weights}]}

figures:
  - {panels: γ = 4}
  - {name: sensitivity-16, panels: γ = 16}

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
  variants:
    - label: Our reading
    - {label: Conditional μ, methods: *conditional}
    - {label: DC kept, dc: kept}
    - {label: "Huffman, pooled, two seeds", entropy: huffman, psnr: pooled, seeds: [1, 2]}
  figures: null
  images: 2
  crop: 48
  patches: 1500
  dictionary: {params: {iterations: 2}}
  tuning: {mosaic: 32, steps: {count: 5}}
