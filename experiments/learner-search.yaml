title: "The search for each learner's settings in Figures 9 and 10"
description: >-
  Every learner gets the same search: a grid of what sets its sparsity, from one start, on the same
  patches, for the same number of passes. GVCSR's learner has two such parameters, and so more tries.
  No test image is used. Each panel has K-SVD at 16 atoms as its anchor.
train: [csiq, gb82]
test: [csiq, gb82]
crop: 160
patches: 20000
gamma: 4
dictionary:
  params: {iterations: 20}
tuning:
  budget: 120
  mosaic: 2048
  steps: {from: 4.7, to: 107, count: 14}
  rates: [0.2, 0.3, 0.46, 0.69, 1.05]
anchor: ksvd-16
figures: # the table has every candidate
  - title: GVCSR's learner needs a large βK
    panels: [GVCSR, "GVCSR, coded by Algorithm 1"]
    methods: [ksvd-16, gvcsr-100-0.01, gvcsr-100-4, gvcsr-100-16]

panels:
  - {label: K-SVD, only: [ksvd-6, ksvd-10, ksvd-16, ksvd-24, ksvd-32]}
  - {label: MOD, only: [ksvd-16, mod-6, mod-10, mod-16, mod-24, mod-32]}
  - {label: ODL, only: [ksvd-16, odl-6, odl-10, odl-16, odl-24, odl-32]}
  - {label: RLS-DLA, only: [ksvd-16, rls-6, rls-10, rls-16, rls-24, rls-32]}
  - {label: SGK, only: [ksvd-16, sgk-6, sgk-10, sgk-16, sgk-24, sgk-32]}
  - {label: Sparse SGK, only: [ksvd-16, ssgk-6, ssgk-10, ssgk-16, ssgk-24, ssgk-32]}
  - label: GVCSR
    only: &gvcsr [ksvd-16,
      gvcsr-50-0.01, gvcsr-50-0.05, gvcsr-50-0.25, gvcsr-50-1, gvcsr-50-4,
      gvcsr-50-16, gvcsr-100-0.01, gvcsr-100-0.05, gvcsr-100-0.25, gvcsr-100-1,
      gvcsr-100-4, gvcsr-100-16, gvcsr-200-0.01, gvcsr-200-0.05, gvcsr-200-0.25,
      gvcsr-200-1, gvcsr-200-4, gvcsr-200-16]
  - label: GVCSR, coded by Algorithm 1
    only: *gvcsr
    methods:
      gvcsr-50-0.01: &admm {coder: gvcsr, sweep: [{alpha: {from: 10, to: 1280, count: 8}, beta_k: [0.02, 0.07]}]}
      gvcsr-50-0.05: *admm
      gvcsr-50-0.25: *admm
      gvcsr-50-1: *admm
      gvcsr-50-4: *admm
      gvcsr-50-16: *admm
      gvcsr-100-0.01: *admm
      gvcsr-100-0.05: *admm
      gvcsr-100-0.25: *admm
      gvcsr-100-1: *admm
      gvcsr-100-4: *admm
      gvcsr-100-16: *admm
      gvcsr-200-0.01: *admm
      gvcsr-200-0.05: *admm
      gvcsr-200-0.25: *admm
      gvcsr-200-1: *admm
      gvcsr-200-4: *admm
      gvcsr-200-16: *admm
  - {label: "K-SVD with Algorithm 1, for Figure 7", only: [ksvd-16, stage-0.03, stage-1, stage-4, stage-16]}

methods:
  ksvd-6: {<<: &omp {coder: omp-e, sweep: {error: {from: 300, to: 36000, count: 14}}}, label: K-SVD at 6, dictionary: {learner: ksvd, params: {sparsity: 6}}}
  ksvd-10: {<<: *omp, label: K-SVD at 10, dictionary: {learner: ksvd, params: {sparsity: 10}}}
  ksvd-16: {<<: *omp, label: K-SVD at 16, dictionary: {learner: ksvd, params: {sparsity: 16}}}
  ksvd-24: {<<: *omp, label: K-SVD at 24, dictionary: {learner: ksvd, params: {sparsity: 24}}}
  ksvd-32: {<<: *omp, label: K-SVD at 32, dictionary: {learner: ksvd, params: {sparsity: 32}}}
  mod-6: {<<: *omp, label: MOD at 6, dictionary: {learner: mod, params: {sparsity: 6}}}
  mod-10: {<<: *omp, label: MOD at 10, dictionary: {learner: mod, params: {sparsity: 10}}}
  mod-16: {<<: *omp, label: MOD at 16, dictionary: {learner: mod, params: {sparsity: 16}}}
  mod-24: {<<: *omp, label: MOD at 24, dictionary: {learner: mod, params: {sparsity: 24}}}
  mod-32: {<<: *omp, label: MOD at 32, dictionary: {learner: mod, params: {sparsity: 32}}}
  odl-6: {<<: *omp, label: ODL at 6, dictionary: {learner: odl, params: {sparsity: 6}}}
  odl-10: {<<: *omp, label: ODL at 10, dictionary: {learner: odl, params: {sparsity: 10}}}
  odl-16: {<<: *omp, label: ODL at 16, dictionary: {learner: odl, params: {sparsity: 16}}}
  odl-24: {<<: *omp, label: ODL at 24, dictionary: {learner: odl, params: {sparsity: 24}}}
  odl-32: {<<: *omp, label: ODL at 32, dictionary: {learner: odl, params: {sparsity: 32}}}
  rls-6: {<<: *omp, label: RLS-DLA at 6, dictionary: {learner: rls, params: {sparsity: 6}}}
  rls-10: {<<: *omp, label: RLS-DLA at 10, dictionary: {learner: rls, params: {sparsity: 10}}}
  rls-16: {<<: *omp, label: RLS-DLA at 16, dictionary: {learner: rls, params: {sparsity: 16}}}
  rls-24: {<<: *omp, label: RLS-DLA at 24, dictionary: {learner: rls, params: {sparsity: 24}}}
  rls-32: {<<: *omp, label: RLS-DLA at 32, dictionary: {learner: rls, params: {sparsity: 32}}}
  sgk-6: {<<: *omp, label: SGK at 6, dictionary: {learner: sgk, params: {sparsity: 6}}}
  sgk-10: {<<: *omp, label: SGK at 10, dictionary: {learner: sgk, params: {sparsity: 10}}}
  sgk-16: {<<: *omp, label: SGK at 16, dictionary: {learner: sgk, params: {sparsity: 16}}}
  sgk-24: {<<: *omp, label: SGK at 24, dictionary: {learner: sgk, params: {sparsity: 24}}}
  sgk-32: {<<: *omp, label: SGK at 32, dictionary: {learner: sgk, params: {sparsity: 32}}}
  ssgk-6: {<<: *omp, label: Sparse SGK at 6, dictionary: {learner: ssgk, params: {sparsity: 6}}}
  ssgk-10: {<<: *omp, label: Sparse SGK at 10, dictionary: {learner: ssgk, params: {sparsity: 10}}}
  ssgk-16: {<<: *omp, label: Sparse SGK at 16, dictionary: {learner: ssgk, params: {sparsity: 16}}}
  ssgk-24: {<<: *omp, label: Sparse SGK at 24, dictionary: {learner: ssgk, params: {sparsity: 24}}}
  ssgk-32: {<<: *omp, label: Sparse SGK at 32, dictionary: {learner: ssgk, params: {sparsity: 32}}}
  gvcsr-50-0.01: {<<: *omp, label: "α = 50, βK = 0.01", dictionary: {learner: gvcsr, params: {alpha: 50, beta_k: 0.01}}}
  gvcsr-50-0.05: {<<: *omp, label: "α = 50, βK = 0.05", dictionary: {learner: gvcsr, params: {alpha: 50, beta_k: 0.05}}}
  gvcsr-50-0.25: {<<: *omp, label: "α = 50, βK = 0.25", dictionary: {learner: gvcsr, params: {alpha: 50, beta_k: 0.25}}}
  gvcsr-50-1: {<<: *omp, label: "α = 50, βK = 1", dictionary: {learner: gvcsr, params: {alpha: 50, beta_k: 1}}}
  gvcsr-50-4: {<<: *omp, label: "α = 50, βK = 4", dictionary: {learner: gvcsr, params: {alpha: 50, beta_k: 4}}}
  gvcsr-50-16: {<<: *omp, label: "α = 50, βK = 16", dictionary: {learner: gvcsr, params: {alpha: 50, beta_k: 16}}}
  gvcsr-100-0.01: {<<: *omp, label: "α = 100, βK = 0.01", dictionary: {learner: gvcsr, params: {alpha: 100, beta_k: 0.01}}}
  gvcsr-100-0.05: {<<: *omp, label: "α = 100, βK = 0.05", dictionary: {learner: gvcsr, params: {alpha: 100, beta_k: 0.05}}}
  gvcsr-100-0.25: {<<: *omp, label: "α = 100, βK = 0.25", dictionary: {learner: gvcsr, params: {alpha: 100, beta_k: 0.25}}}
  gvcsr-100-1: {<<: *omp, label: "α = 100, βK = 1", dictionary: {learner: gvcsr, params: {alpha: 100, beta_k: 1}}}
  gvcsr-100-4: {<<: *omp, label: "α = 100, βK = 4", dictionary: {learner: gvcsr, params: {alpha: 100, beta_k: 4}}}
  gvcsr-100-16: {<<: *omp, label: "α = 100, βK = 16", dictionary: {learner: gvcsr, params: {alpha: 100, beta_k: 16}}}
  gvcsr-200-0.01: {<<: *omp, label: "α = 200, βK = 0.01", dictionary: {learner: gvcsr, params: {alpha: 200, beta_k: 0.01}}}
  gvcsr-200-0.05: {<<: *omp, label: "α = 200, βK = 0.05", dictionary: {learner: gvcsr, params: {alpha: 200, beta_k: 0.05}}}
  gvcsr-200-0.25: {<<: *omp, label: "α = 200, βK = 0.25", dictionary: {learner: gvcsr, params: {alpha: 200, beta_k: 0.25}}}
  gvcsr-200-1: {<<: *omp, label: "α = 200, βK = 1", dictionary: {learner: gvcsr, params: {alpha: 200, beta_k: 1}}}
  gvcsr-200-4: {<<: *omp, label: "α = 200, βK = 4", dictionary: {learner: gvcsr, params: {alpha: 200, beta_k: 4}}}
  gvcsr-200-16: {<<: *omp, label: "α = 200, βK = 16", dictionary: {learner: gvcsr, params: {alpha: 200, beta_k: 16}}}
  stage-0.03: {<<: *admm, label: "α = 20, βK = 0.03", dictionary: {coder: {name: gvcsr, params: {alpha: 20, beta_k: 0.03}}}}
  stage-1: {<<: *admm, label: "α = 100, βK = 1", dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 1}}}}
  stage-4: {<<: *admm, label: "α = 100, βK = 4", dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 4}}}}
  stage-16: {<<: *admm, label: "α = 100, βK = 16", dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 16}}}}

fallback:
  train: sample-train
  test: sample-train
  crop: 64
  patches: 3000
  dictionary: {params: {iterations: 3}}
  tuning: {mosaic: 224}
quick:
  panels: [{label: K-SVD, only: [ksvd-10, ksvd-16]}, {label: GVCSR, only: [ksvd-16, gvcsr-50-0.05]}]
  images: 2
  crop: 64
  patches: 1500
  dictionary: {params: {iterations: 2}}
  tuning: {mosaic: 64, steps: {count: 7}}
