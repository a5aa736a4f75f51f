title: "Sensitivity: does any interpretation of the paper give its ranking?"
description: >-
  A small version of Figure 5 is run once for each choice that the paper leaves open, and then once with
  all the choices that favour GVCSR. Every method is tuned again in every variant.
  best-reading.yaml judges more of the paper's claims under the last variant.
train: [csiq, gb82]
test: kodak
crop: 256
patches: 40000
dictionary:
  learner: ksvd
  params: {sparsity: 16, warmup: 140, iterations: 2} # half of fig5.yaml's warm-up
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
      gvcsr:
        params: {max_iterations: 300} # too low a threshold stalls μ for ever
        sweep: # the best threshold is near 0.003√α; for a small α, a lower one may serve the mosaic but stall on single images
          - {alpha: [14, 24], grow_below: [0.015, 0.022], beta_k: &weights [0, 0.01, 0.03, 0.1, 0.3]}
          - {alpha: [40, 70], grow_below: [0.025, 0.036], beta_k: *weights}
          - {alpha: [120, 200], grow_below: [0.036, 0.05], beta_k: *weights}
          - {alpha: [340, 580], grow_below: [0.029, 0.044], beta_k: *weights}
          - {alpha: [1000, 1700, 2900], grow_below: [0.045, 0.07], beta_k: *weights}
  - {label: DC kept, dc: kept}
  - {label: Huffman, entropy: huffman}
  - {label: Pooled PSNR, psnr: pooled}
  - {label: RDOMP without refit, methods: {rdomp: {params: {refit: false}}}}
  - &fixed
    label: Fixed step
    tuning: {steps: 8} # on crops of clic, 16 favours GVCSR less against OMP-L, and alike against the others
    methods:
      rdomp: {params: {step: 8}, sweep: &slopes {step: null, slope: {from: 0.05, to: 20, count: 22}}}
      gvcsr: {sweep: {alpha: {from: 5, to: 2230, count: 23}, beta_k: [0, 0.005, 0.015, 0.04, 0.12, 0.35]}}
  - {<<: *fixed, label: "Fixed step, Huffman", entropy: huffman}

  # These starts leave the atoms less coherent, which helps Algorithm 1. A warm-up would undo part of that.
  - {label: Gaussian start, dictionary: {start: gaussian, params: &short {warmup: 0, iterations: 10}}}
  - {label: DCT start, dictionary: {start: overcomplete-dct, params: *short}}
  - {label: ODL's atoms, dictionary: {learner: odl, params: *short}}
  # GVCSR's learner takes βK = γ. It gains under 0.05 dB by a warm-up, which is dear at γ = 16.
  - {label: Own atoms, dictionary: {learner: gvcsr, params: {sparsity: null, warmup: 0, iterations: 20}}}
  - label: Own atoms by least squares # (25) with A held fixed is MOD's update
    dictionary: &own {learner: mod, coder: {name: gvcsr, params: {alpha: 100, beta_k: 8}}, params: {warmup: 0, iterations: 15}}
  - {label: Trained at 4, dictionary: {params: {sparsity: 4}}}
  - {label: Trained at 32, dictionary: {params: {sparsity: 32}}}
  - label: Low rates
    tuning: {rates: [0.08, 0.11, 0.15, 0.21, 0.3], steps: {from: 14.4, to: 435, count: 11}}
    methods: {rdomp: {sweep: {step: {from: 20, to: 200, count: 16}}}}
  - label: High rates
    tuning: {rates: [1, 1.3, 1.7, 2.2, 2.8], steps: {from: 1.33, to: 55, count: 12}}
    methods:
      omp-l: {sweep: {sparsity: [8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56]}}
      omp-e: {sweep: {error: {from: 8, to: 3000, count: 24}}}
      rdomp: {sweep: {step: {from: 1, to: 22, count: 18}}}
      gvcsr: {sweep: {alpha: {from: 0.8, to: 50, count: 7}, beta_k: [0.001, 0.004, 0.015, 0.06, 0.25]}}
  - {label: Three seeds, seeds: [1, 2, 3]}

  # The readings that favoured GVCSR most on crops of clic, together. best-reading.yaml repeats them.
  - label: Best joint reading
    seeds: [1, 2, 3]
    dictionary: {<<: *own, start: overcomplete-dct}
    entropy: huffman
    tuning: {steps: 8}
    methods:
      rdomp: {params: {step: 8, refit: false}, sweep: *slopes}
      gvcsr:
        params: {max_iterations: 300}
        sweep: # μ grows always or conditionally, as tuning finds better
          - {alpha: {from: 10, to: 2560, count: 17}, beta_k: &few [0, 0.007, 0.025, 0.08]}
          - {alpha: [14, 19, 26], grow_below: 0.022, beta_k: *few}
          - {alpha: [36, 50, 68], grow_below: 0.03, beta_k: *few}
          - {alpha: [94, 130, 180], grow_below: 0.04, beta_k: *few}
          - {alpha: [240, 330, 460], grow_below: 0.044, beta_k: *few}
          - {alpha: [630, 860, 1200, 1600], grow_below: 0.07, beta_k: *few}

figures:
  - {panels: γ = 4}
  - {name: sensitivity-16, panels: γ = 16}

claims:
  - {text: GVCSR beats OMP-L, <<: &paper {source: "paper, IV-A", method: gvcsr}, against: omp-l}
  - {text: GVCSR beats OMP-E, <<: *paper, against: omp-e}
  - {text: GVCSR beats RDOMP, <<: *paper, against: rdomp}
  - {text: "GVCSR's gain over OMP-L, OMP-E and RDOMP grows with γ", <<: *paper, kind: grows, against: [omp-l, omp-e, rdomp]}

fallback:
  train: sample-train
  test: sample-test
  crop: 96
  patches: 3000
  dictionary: {params: {warmup: 0, iterations: 5}}
  tuning: {mosaic: 96}
quick:
  panels: [{gamma: 1}, {gamma: 2}]
  variants:
    - label: Our reading
    - {label: Conditional μ, methods: *conditional}
    - {label: DC kept, dc: kept}
    - {label: Gaussian start, dictionary: {start: gaussian}}
    - {label: "Huffman, pooled, two seeds", entropy: huffman, psnr: pooled, seeds: [1, 2]}
  figures: null
  images: 2
  crop: 48
  patches: 1500
  dictionary: {params: {warmup: 0, iterations: 2}}
  tuning: {mosaic: 32, steps: {count: 5}}
