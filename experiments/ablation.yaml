title: "Ablation: what each part gives, and what it costs"
description: >-
  Each point is one variant of a coder, with α tuned, compared with OMP-E on the training images.
  No test image is used, so the tuned ADMM's parameters can fairly be chosen from these results.
train: [csiq, gb82]
test: [csiq, gb82]
crop: 256
patches: 120000
gamma: 4
dictionary:
  learner: ksvd
  params: {sparsity: 16, warmup: 280, iterations: 2} # as in fig5.yaml
tuning:
  mosaic: 3072
  steps: {from: 6, to: 136, count: 14}
  rates: [0.2, 0.28, 0.39, 0.54, 0.75, 1.05]
plots: quality-time
anchor: omp-e

panels:
  - label: Weight of the variance
    only: [omp-e, beta-0, beta-0.003, printed, beta-0.03, beta-0.1, beta-0.3]
  - label: Weight of the variance in the beam
    only: [omp-e, width-24, beam-beta, beam-beta-0.015, beam-beta-0.04]
  - label: Variance or ridge
    only: [omp-e, beta-0, beta-0.03, ridge, width-24, beam-beta, beam-ridge]
  - label: Variance or ridge, γ = 16
    gamma: 16
    only: [omp-e, beta-0.03, ridge]
  - label: Penalty schedule, βK = 0.03
    only: [omp-e, beta-0.03, rho-1.1, rho-1.05, rho-1.02, rho-1.01, tuned, mu-0.001, mu-0.1]
  - label: Warm start and refit, βK = 0.03
    only: [omp-e, omp-p, beta-0.03, warm, warm-mu-0.1, warm-mu-1, refit, slow-refit]
  - label: Beam width
    only: [omp-e, omp-p, width-1, width-2, width-4, width-12, width-24, swaps, beam-beta]
  - label: The paper's baselines, γ = 4
    only: &key-rows [omp-e, omp-l, rdomp, omp-p, beta-0.03, tuned, warm-mu-1, width-4]
  - label: The paper's baselines, γ = 16
    gamma: 16
    only: *key-rows

methods:
  omp-e: {sweep: {error: {from: 300, to: 36000, count: 14}}}
  omp-l: {sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}}
  omp-p: {sweep: &price {alpha: {from: 30, to: 4500, count: 14}}}
  rdomp: {sweep: {step: {from: 6, to: 64, count: 14}}}

  # Algorithm 1 with the paper's constants, for each βK. The wider grids of α, here and below, extend the first by three of its steps.
  printed: &admm {label: βK = 0.01, coder: gvcsr, sweep: {alpha: {from: 4, to: 1000, count: 14}}}
  beta-0: {<<: *admm, label: βK = 0, params: {beta_k: 0}}
  beta-0.003: {<<: *admm, label: βK = 0.003, params: {beta_k: 0.003}}
  beta-0.03: {<<: *admm, label: βK = 0.03, params: {beta_k: 0.03}, sweep: &lower {alpha: {from: 1.1186, to: 1000, count: 17}}}
  beta-0.1: {<<: *admm, label: βK = 0.1, params: {beta_k: 0.1}}
  beta-0.3: {<<: *admm, label: βK = 0.3, params: {beta_k: 0.3}}

  # Changes to the algorithm.
  rho-1.1: &changed {<<: *admm, origin: ours, label: ρ = 1.1, params: {beta_k: 0.03, rho: 1.1}}
  rho-1.05: {<<: *changed, label: ρ = 1.05, params: {beta_k: 0.03, rho: 1.05}, sweep: &higher {alpha: {from: 4, to: 3575.8, count: 17}}}
  rho-1.02: &slow {<<: *changed, label: ρ = 1.02, params: {beta_k: 0.03, rho: 1.02}, sweep: {alpha: {from: 20, to: 3000, count: 14}}}
  rho-1.01: {<<: *slow, label: ρ = 1.01, params: {beta_k: 0.03, rho: 1.01}}
  tuned: {<<: *slow, label: "ρ = 1.01, μ0 = 0.02, ε = 0.001", params: {beta_k: 0.03, rho: 1.01, mu0: 0.02, epsilon: 0.001}}
  mu-0.001: {<<: *changed, label: μ0 = 0.001, params: {beta_k: 0.03, mu0: 0.001}}
  mu-0.1: {<<: *changed, label: μ0 = 0.1, params: {beta_k: 0.03, mu0: 0.1}, sweep: *higher}
  warm: {<<: *changed, label: warm, params: {beta_k: 0.03, warm_start: true}}
  warm-mu-0.1: {<<: *slow, label: "warm, μ0 = 0.1", params: {beta_k: 0.03, warm_start: true, mu0: 0.1}}
  warm-mu-1: {<<: *changed, label: "warm, μ0 = 1", params: {beta_k: 0.03, warm_start: true, mu0: 1}, sweep: *price}
  refit: {<<: *changed, label: refit, params: {beta_k: 0.03, refit: true}}
  slow-refit: {<<: *slow, label: "ρ = 1.02, refit", params: {beta_k: 0.03, rho: 1.02, refit: true}}

  width-1: &beam {label: width 1, coder: gvcsr-beam, params: {width: 1}, sweep: *price}
  width-2: {<<: *beam, label: width 2, params: {width: 2}}
  width-4: {<<: *beam, label: width 4, params: {width: 4}}
  width-12: {<<: *beam, label: width 12, params: {width: 12}}
  width-24: {<<: *beam, label: width 24, params: {width: 24}}
  swaps: {<<: *beam, label: "width 4, swaps", params: {width: 4, swaps: 4}}
  beam-beta: {<<: *beam, label: "width 24, βK = 0.005", params: {width: 24, beta_k: 0.005}}
  beam-beta-0.015: {<<: *beam, label: "width 24, βK = 0.015", params: {width: 24, beta_k: 0.015}}
  beam-beta-0.04: {<<: *beam, label: "width 24, βK = 0.04", params: {width: 24, beta_k: 0.04}}

  # The same solvers, weights and grids, with every row's mean held at zero. That takes away what makes the variance global.
  ridge: {label: "ridge, βK = 0.03", params: {beta_k: 0.03}, sweep: *lower}
  beam-ridge: {label: "width 24, ridge, βK = 0.005", coder: ridge, params: {beam: true, beta_k: 0.005}, sweep: *price}

claims:
  - text: Under Algorithm 1, at the best of the six weights tried, the variance term improves on β = 0
    source: paper, IV-A
    method: beta-0.03
    against: beta-0
    panels: Weight of the variance
  - text: Under Algorithm 1, the variance term improves on a plain ridge for each patch
    source: our reading of I and IV-A
    method: beta-0.03
    against: ridge
    panels: &ridges [Variance or ridge, "Variance or ridge, γ = 16"]
  - text: Under Algorithm 1, a plain ridge for each patch comes within 0.05 dB of the variance term
    source: this project
    method: ridge
    against: beta-0.03
    margin: -0.05
    panels: *ridges

  - text: Under the beam search, the variance term improves on β = 0
    source: this project
    method: beam-beta
    against: width-24
    panels: Variance or ridge
  - text: Under the beam search, the variance term improves on a plain ridge for each patch
    source: this project
    method: beam-beta
    against: beam-ridge
    panels: Variance or ridge
  - text: Under the beam search, a plain ridge for each patch comes within 0.05 dB of the variance term
    source: this project
    method: beam-ridge
    against: beam-beta
    margin: -0.05
    panels: Variance or ridge

  - text: With ρ = 1.01, the ADMM beats OMP-L, OMP-E and RDOMP
    source: this project
    method: tuned
    against: [omp-l, omp-e, rdomp]
    panels: &both ["The paper's baselines, γ = 4", "The paper's baselines, γ = 16"]
  - text: Started from OMP-P's codes, the ADMM improves on them
    source: this project
    method: warm-mu-1
    against: omp-p
    panels: *both

fallback:
  train: sample-train
  test: sample-train
  crop: 96
  patches: 12000
  dictionary: {params: {sparsity: 8, warmup: 0, iterations: 10}}
  tuning: {mosaic: 448}
quick:
  images: 2
  crop: 64
  patches: 3000
  dictionary: {params: {sparsity: 4, warmup: 0, iterations: 3}}
  tuning: {mosaic: 64, steps: {count: 7}}
