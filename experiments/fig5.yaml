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
  params: {sparsity: 16, iterations: 50} # fewer atoms or passes cost OMP up to 1.5 dB at 1 bpp
panels:
  - gamma: 4
  - gamma: 8
  - gamma: 12
  - gamma: 16

tuning:
  budget: 24
  mosaic: 4096
  steps: {from: 6, to: 136, count: 14}
  rates: [0.2, 0.28, 0.39, 0.54, 0.75, 1.05] # on the mosaic; Kodak is busier, and ends near 1.2

methods:
  omp-l:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}
  omp-e:
    sweep: {error: {from: 300, to: 36000, count: 24}}
  rdomp: # its default slope is its best on the training images
    sweep: {step: {from: 8, to: 64, count: 24}}
  cosamp:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 7, 8, 10, 12]}
  spa:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20]}
  gisa:
    params: {start: 0.25}
    sweep:
      - {p: 0.3, lambda: {from: 30, to: 3000, count: 14}}
      - {p: 0.6, lambda: {from: 10, to: 600, count: 10}}
  gvcsr: # Algorithm 1 with the paper's ρ, μ₀ and ε
    sweep: {alpha: {from: 5, to: 640, count: 8}, beta_k: [0.01, 0.03, 0.1]}
  omp-p:
    sweep: {alpha: {from: 30, to: 4500, count: 24}}
  ormp:
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}
  gvcsr-tuned: # the best schedule of ablation.yaml that starts from D†S
    coder: gvcsr
    origin: ours
    params: {rho: 1.01, mu0: 0.02, epsilon: 0.001, beta_k: 0.03}
    sweep: {alpha: {from: 20, to: 3000, count: 16}}
    rates: &five [0.2, 0.3, 0.46, 0.69, 1.05] # the two slowest methods span the range with a point less
  gvcsr-warm: # its best setting of all, which owes its quality to the start
    coder: gvcsr
    origin: ours
    params: {warm_start: true, mu0: 1}
    sweep: {alpha: {from: 30, to: 4500, count: 12}, beta_k: [0.003, 0.03]}
  gvcsr-beam:
    sweep: {alpha: {from: 30, to: 4500, count: 12}, beta_k: [0, 0.005]}
  rd-beam:
    sweep: {step: {from: 8, to: 64, count: 18}}
    rates: *five

plots: rate-distortion
anchor: omp-e

claims:
  - text: GVCSR beats OMP-L, OMP-E and RDOMP in rate-distortion at every γ
    source: paper, IV-A
    method: gvcsr
    against: [omp-l, omp-e, rdomp]
  - text: GVCSR beats CoSaMP, SPA and GISA in rate-distortion at every γ
    source: paper, IV-A
    method: gvcsr
    against: [cosamp, spa, gisa]
  - text: CoSaMP, SPA and GISA do worse than OMP-L, OMP-E and RDOMP
    source: paper, IV-A
    method: [omp-l, omp-e, rdomp]
    against: [cosamp, spa, gisa]
  - text: GVCSR's gain over OMP-L, OMP-E and RDOMP grows with γ
    source: paper, IV-A
    kind: grows
    method: gvcsr
    against: [omp-l, omp-e, rdomp]

  - text: The tuned ADMM beats all six of the paper's baselines
    source: this project
    method: gvcsr-tuned
    against: [omp-l, omp-e, rdomp, cosamp, spa, gisa]
  - text: Started from OMP-P, the ADMM beats all six of the paper's baselines
    source: this project
    method: gvcsr-warm
    against: [omp-l, omp-e, rdomp, cosamp, spa, gisa]
  - text: GVCSR-beam gains at least 1.0 dB on OMP-E at every γ
    source: this project
    method: gvcsr-beam
    against: omp-e
    margin: 1.0
  - text: GVCSR-beam gains at least 0.4 dB on OMP-P at every γ
    source: this project
    method: gvcsr-beam
    against: omp-p
    margin: 0.4
  - text: RD-beam gains at least 1.3 dB on OMP-E at every γ
    source: this project
    method: rd-beam
    against: omp-e
    margin: 1.3
  - text: RD-beam beats RDOMP at every γ
    source: this project
    method: rd-beam
    against: rdomp

fallback:
  train: sample-train
  test: sample-test
  crop: 176
  patches: 12000
  dictionary: {params: {sparsity: 8, iterations: 10}}
  tuning: {mosaic: 384}
  methods: {rd-beam: {params: {width: 24}}}
quick:
  panels: [{gamma: 4}, {gamma: 8}]
  images: 2
  crop: 96
  patches: 3000
  dictionary: {params: {sparsity: 4, iterations: 3}}
  tuning: {mosaic: 96, steps: {count: 7}}
