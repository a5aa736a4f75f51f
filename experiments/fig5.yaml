title: "Figure 5: rate-distortion of the sparse coders"
description: >-
  Every coder uses the same K-SVD dictionary and the same entropy coder. Rates are those of
  real bitstreams. Each method's settings are chosen on the training images.
train: [csiq, gb82]
test: kodak
patch: 8
patches: 120000
dictionary:
  learner: ksvd
  # Rounds on parts of the patches, then whole passes. With half the rounds, CoSaMP loses 0.05 dB at γ = 16.
  params: {sparsity: 16, warmup: 280, iterations: 2}
panels:
  - gamma: 4
  - gamma: 8
  - gamma: 12
  - gamma: 16

tuning:
  budget: 140 # only the sweeps of two parameters need it
  mosaic: 4096
  steps: {from: 3.71, to: 220, count: 18}
  rates: [0.2, 0.28, 0.39, 0.54, 0.75, 1.05] # on the mosaic; Kodak is busier, and ends near 1.2

methods:
  omp-l:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}
  omp-e:
    sweep: &errors {error: {from: 300, to: 36000, count: 24}}
  rdomp: # its default slope is its best on the training images
    sweep: &steps {step: {from: 5.57, to: 64, count: 28}}
  cosamp:
    params: {refit: true}
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 21]}
  spa:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20]}
  gisa:
    params: {start: 0.25, leap: true}
    sweep:
      - {p: 0.3, lambda: {from: 30, to: 3000, count: 14}}
      - {p: 0.6, lambda: {from: 10, to: 600, count: 10}}
  gvcsr: # Algorithm 1 with the paper's ρ, μ₀ and ε
    sweep: {alpha: {from: 5, to: 1280, count: 17}, beta_k: [0, 0.005, 0.015, 0.04, 0.12, 0.35, 1, 3]}
  gvcsr-beam: # our solver for the paper's model; our-coders.yaml has our other coders
    sweep: {alpha: {from: 30, to: 4500, count: 12}, beta_k: [0, 0.005]}

  # A control that the paper lacks. It has no γ, so the panels share its cells.
  dct-omp-e: &dct
    label: OMP-E on the DCT
    origin: control
    dictionary: {basis: dct}
    coder: omp-e
    sweep: *errors
  dct-rdomp: {<<: *dct, label: RDOMP on the DCT, coder: rdomp, sweep: *steps}

plots: rate-distortion
anchor: omp-e
figures:
  - methods: [omp-l, omp-e, rdomp, cosamp, spa, gisa, gvcsr]
  - name: fig5-ours
    title: This project's solver for the paper's model, beside the best baselines
    methods: [omp-e, rdomp, gvcsr, gvcsr-beam]
    anchor: rdomp
  - name: fig5-dct
    title: K-SVD's dictionary beside the plain DCT
    methods: [omp-e, rdomp, gvcsr, dct-omp-e, dct-rdomp]
    anchor: dct-omp-e

claims:
  - {text: GVCSR beats OMP-L in rate-distortion at every γ, <<: &paper {source: "paper, IV-A", method: gvcsr}, against: omp-l}
  - {text: GVCSR beats OMP-E and RDOMP in rate-distortion at every γ, <<: *paper, against: [omp-e, rdomp]}
  - {text: GVCSR beats CoSaMP and SPA in rate-distortion at every γ, <<: *paper, against: [cosamp, spa]}
  - {text: GVCSR beats GISA in rate-distortion at every γ, <<: *paper, against: gisa}
  - {text: "CoSaMP and SPA do worse than OMP-L, OMP-E and RDOMP", <<: *paper, method: [omp-l, omp-e, rdomp], against: [cosamp, spa]}
  - {text: "GISA does worse than OMP-L, OMP-E and RDOMP", <<: *paper, method: [omp-l, omp-e, rdomp], against: gisa}
  - {text: "GVCSR's gain over OMP-L, OMP-E and RDOMP grows with γ", <<: *paper, kind: grows, against: [omp-l, omp-e, rdomp]}

  - text: GVCSR-beam beats the paper's baselines
    source: this project
    method: gvcsr-beam
    against: [omp-l, omp-e, rdomp, cosamp, spa, gisa]

  - {text: "Under RDOMP, K-SVD's dictionary beats the DCT", source: our control, method: rdomp, against: dct-rdomp}
  - {text: GVCSR beats OMP-E on the DCT, source: our control, method: gvcsr, against: dct-omp-e}

fallback:
  train: sample-train
  test: sample-six
  crop: 176
  patches: 12000
  dictionary: {params: {sparsity: 8, warmup: 0, iterations: 10}}
  tuning: {mosaic: 1024}
quick:
  panels: [{gamma: 4}, {gamma: 8}]
  images: 2
  crop: 96
  patches: 3000
  dictionary: {params: {sparsity: 4, warmup: 0, iterations: 3}}
  tuning: {mosaic: 96, steps: {count: 7}}
