extends: sensitivity.yaml
title: Figures 5 and 6 under the interpretation of the paper that favours GVCSR most
description: >-
  This is the last variant of sensitivity.yaml, run with all the paper's coders. They share one dictionary, which
  starts as the overcomplete DCT and is trained with Algorithm 1 and MOD's update. All use a quantiser step of 8
  and Huffman codes. RDOMP does not refit its coefficients, and GVCSR may let μ grow only as the codes settle.
notes: This departs from the paper's text, which says that Figures 5 and 6 use K-SVD's dictionary and μ always grows.
variants: null
seeds: [1, 2, 3]
dictionary:
  learner: mod
  start: overcomplete-dct
  coder: {name: gvcsr, params: {alpha: 100, beta_k: 8}}
  params: {warmup: 0, iterations: 15}
entropy: huffman
tuning: {steps: 8}

methods:
  rdomp:
    label: RDOMP without refit
    params: {step: 8, refit: false}
    sweep: {step: null, slope: {from: 0.05, to: 20, count: 22}}
  gvcsr: &gvcsr
    label: GVCSR, best reading
    params: {max_iterations: 300}
    sweep: # μ grows always or conditionally, as tuning finds better
      - {alpha: {from: 10, to: 2560, count: 17}, beta_k: &few [0, 0.007, 0.025, 0.08]}
      - {alpha: [14, 19, 26], grow_below: 0.022, beta_k: *few}
      - {alpha: [36, 50, 68], grow_below: 0.03, beta_k: *few}
      - {alpha: [94, 130, 180], grow_below: 0.04, beta_k: *few}
      - {alpha: [240, 330, 460], grow_below: 0.044, beta_k: *few}
      - {alpha: [630, 860, 1200, 1600], grow_below: 0.07, beta_k: *few}

  # As in fig5.yaml.
  cosamp: &cosamp
    params: {refit: true}
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 21]}
  spa:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20]}
  gisa:
    params: {start: 0.25, leap: true}
    sweep:
      - {p: 0.3, lambda: {from: 30, to: 3000, count: 14}}
      - {p: 0.6, lambda: {from: 10, to: 600, count: 10}}

  # As in fig6.yaml, these two are tuned anew.
  gvcsr-sparsity: {<<: *gvcsr, label: "GVCSR, best reading, for sparsity", coder: gvcsr, nonzeros: [0.7, 1.3, 2.5, 4.7, 9]}
  cosamp-sparsity: {<<: *cosamp, label: "CoSaMP, for sparsity", coder: cosamp, nonzeros: [1, 2, 3, 5, 8]}

figures:
  - methods: [omp-l, omp-e, rdomp, cosamp, spa, gisa, gvcsr]
  - name: best-reading-sparsity
    plot: sparsity-distortion
    methods: [omp-l, omp-e, rdomp, cosamp-sparsity, spa, gisa, gvcsr-sparsity]

claims:
  - {text: GVCSR beats OMP-L, <<: &rate {source: our most favourable reading of IV-A, method: gvcsr}, against: omp-l}
  - {text: GVCSR beats OMP-E, <<: *rate, against: omp-e}
  - {text: GVCSR beats RDOMP, <<: *rate, against: rdomp}
  - {text: GVCSR beats CoSaMP and SPA, <<: *rate, against: [cosamp, spa]}
  - {text: GVCSR beats GISA, <<: *rate, against: gisa}
  - {text: "At γ = 4, GVCSR beats all six others", <<: *rate, against: [omp-l, omp-e, rdomp, cosamp, spa, gisa], panels: γ = 4}
  - {text: "CoSaMP and SPA do worse than OMP-L, OMP-E and RDOMP", <<: *rate, method: &three [omp-l, omp-e, rdomp], against: [cosamp, spa]}
  - {text: "GISA does worse than OMP-L, OMP-E and RDOMP", <<: *rate, method: *three, against: gisa}
  - {text: "GVCSR's gain over OMP-L, OMP-E and RDOMP grows with γ", <<: *rate, kind: grows, against: *three}

  - text: GVCSR gives a higher PSNR than OMP-L at the same sparsity
    <<: &sparsity {<<: *rate, method: gvcsr-sparsity, curve: sparsity-distortion}
    against: omp-l
  - {text: GVCSR gives a higher PSNR than OMP-E and RDOMP at the same sparsity, <<: *sparsity, against: [omp-e, rdomp]}
  - {text: GVCSR gives a higher PSNR than CoSaMP and SPA at the same sparsity, <<: *sparsity, against: [cosamp-sparsity, spa]}
  - {text: GVCSR gives a higher PSNR than GISA at the same sparsity, <<: *sparsity, against: gisa}
  - {text: "At the same sparsity, GVCSR's gain over OMP-L, OMP-E and RDOMP grows with γ", <<: *sparsity, kind: grows, against: *three}

quick:
  panels: [{gamma: 1}]
  seeds: [1]
  tuning: {steps: 8}
