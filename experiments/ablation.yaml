title: "Ablation: what each part gives, and what it costs"
description: >-
  Each point is one variant with α tuned, set against OMP-E on the training images.
  No test image is used, so this is where the tuned ADMM of Figure 5 may be chosen.
train: [csiq, gb82]
test: [csiq, gb82]
crop: 320
patches: 100000
gamma: 4
dictionary:
  learner: ksvd
  params: {sparsity: 4, iterations: 30}
tuning:
  mosaic: 3072
  steps: {from: 6, to: 136, count: 14}
plots: quality-time
anchor: omp-e

panels:
  - label: Weight of the variance
    only: [omp-e, beta-0, beta-0.003, printed, beta-0.03, beta-0.1]
  - label: Penalty schedule
    only: [omp-e, printed, rho-1.1, rho-1.05, rho-1.02, rho-1.01, mu-0.001, mu-0.003, mu-0.03, mu-0.1]
  - label: Warm start and refit
    only: [omp-e, omp-p, printed, warm, warm-mu-0.3, refit, slow-refit, slow-warm]
  - label: Beam width
    only: [omp-e, omp-p, width-1, width-2, width-4, width-8, width-16, width-32, beam-beta]
  - label: The paper's baselines, γ = 4
    only: &key-rows [omp-e, omp-l, rdomp, printed, rho-1.02, slow-refit, width-8]
  - label: The paper's baselines, γ = 16
    gamma: 16
    only: *key-rows

methods:
  omp-e: {sweep: {error: {from: 400, to: 60000, count: 16}}}
  omp-l: {sweep: {sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}}
  omp-p: {sweep: &price {alpha: {from: 30, to: 6000, count: 12}}}
  rdomp: {sweep: {step: {from: 8, to: 90, count: 12}}}

  # Algorithm 1 as printed, with βK = 0.01, and then one change at a time.
  printed: &admm {label: as printed, coder: gvcsr, sweep: {alpha: {from: 2, to: 3000, count: 12}}}
  beta-0: {<<: *admm, label: βK = 0, params: {beta_k: 0}}
  beta-0.003: {<<: *admm, label: βK = 0.003, params: {beta_k: 0.003}}
  beta-0.03: {<<: *admm, label: βK = 0.03, params: {beta_k: 0.03}}
  beta-0.1: {<<: *admm, label: βK = 0.1, params: {beta_k: 0.1}}
  rho-1.1: {<<: *admm, label: ρ = 1.1, params: {rho: 1.1}}
  rho-1.05: {<<: *admm, label: ρ = 1.05, params: {rho: 1.05}}
  rho-1.02: {<<: *admm, label: ρ = 1.02, params: {rho: 1.02}}
  rho-1.01: {<<: *admm, label: ρ = 1.01, params: {rho: 1.01}}
  mu-0.001: {<<: *admm, label: μ0 = 0.001, params: {mu0: 0.001}}
  mu-0.003: {<<: *admm, label: μ0 = 0.003, params: {mu0: 0.003}}
  mu-0.03: {<<: *admm, label: μ0 = 0.03, params: {mu0: 0.03}}
  mu-0.1: {<<: *admm, label: μ0 = 0.1, params: {mu0: 0.1}}
  warm: {<<: *admm, label: warm, params: {warm_start: true}}
  warm-mu-0.3: {<<: *admm, label: "warm, μ0 = 0.3", params: {warm_start: true, mu0: 0.3}}
  refit: {<<: *admm, label: refit, params: {refit: true}}
  slow-refit: {<<: *admm, label: "ρ = 1.02, refit", params: {rho: 1.02, refit: true}}
  slow-warm: {<<: *admm, label: "ρ = 1.02, warm, μ0 = 0.1", params: {rho: 1.02, warm_start: true, mu0: 0.1}}

  width-1: &beam {label: width 1, coder: gvcsr-beam, params: {width: 1}, sweep: *price}
  width-2: {<<: *beam, label: width 2, params: {width: 2}}
  width-4: {<<: *beam, label: width 4, params: {width: 4}}
  width-8: {<<: *beam, label: width 8, params: {width: 8}}
  width-16: {<<: *beam, label: width 16, params: {width: 16}}
  width-32: {<<: *beam, label: width 32, params: {width: 32}}
  beam-beta: {<<: *beam, label: "width 8, βK = 0.005", params: {width: 8, beta_k: 0.005}}

claims:
  - text: The variance term improves on the sparsity penalty alone
    source: paper, IV-A
    method: printed
    against: beta-0
    panels: Weight of the variance

  - text: With ρ = 1.02, the ADMM beats OMP-L and OMP-E
    source: this project
    method: rho-1.02
    against: [omp-l, omp-e]
    panels: &both ["The paper's baselines, γ = 4", "The paper's baselines, γ = 16"]
  - text: With ρ = 1.02, the ADMM beats RDOMP
    source: this project
    method: rho-1.02
    against: rdomp
    panels: *both
  - text: The variance term improves the beam search
    source: this project
    method: beam-beta
    against: width-8
    panels: Beam width

fallback:
  train: sample-train
  test: sample-train
  crop: 96
  patches: 12000
  dictionary: {params: {iterations: 10}}
  tuning: {mosaic: 448}
quick:
  images: 2
  crop: 64
  patches: 3000
  dictionary: {params: {iterations: 3}}
  tuning: {mosaic: 64, steps: {count: 7}}
