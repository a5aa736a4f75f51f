title: "The search for each learner's settings in Figures 9 and 10"
description: >-
  Every learner gets the same search: a grid over the parameter that sets its sparsity, with and without the
  warm-up. All start from the same dictionary and see the same patches. GVCSR's learner has two such parameters,
  so it gets more tries. It is also tried with more passes after the warm-up.
  No test image is used, and the anchor is the same in every panel.
train: [csiq, gb82]
test: clic
crop: 128
patches: 20000
gamma: 4
tuning:
  budget: 40
  mosaic: 2048
  steps: {from: 6, to: 107, count: 13}
  rates: [0.2, 0.3, 0.46, 0.69, 1.05]
panels:
  - {label: 20 passes, dictionary: {params: {iterations: 20}}}
  - {label: Warm-up and 2 passes, dictionary: {params: {warmup: 140, iterations: 2}}}
  - label: Warm-up and 12 passes
    dictionary: {params: {warmup: 140, iterations: 12}}
    only: [figure-5, ksvd-16, gvcsr-100-1, gvcsr-100-4, gvcsr-200-4, admm-100-1, admm-100-4, admm-200-4]
anchor: figure-5
figures: # the table has every candidate
  - title: GVCSR's coder needs a dictionary that was learned with a large βK
    methods: [figure-5, gvcsr-100-0.01, gvcsr-100-4, admm-100-0.01, admm-100-4]

methods:
  figure-5: &omp
    label: K-SVD as in Figure 5
    coder: omp-e
    sweep: {error: {from: 300, to: 36000, count: 14}}
    dictionary: {learner: ksvd, params: {sparsity: 16, warmup: 140, iterations: 2}}

  ksvd-6: {<<: *omp, label: K-SVD at 6, dictionary: {learner: ksvd, params: {sparsity: 6}}}
  ksvd-10: {<<: *omp, label: K-SVD at 10, dictionary: {learner: ksvd, params: {sparsity: 10}}}
  ksvd-16: {<<: *omp, label: K-SVD at 16, dictionary: {learner: ksvd, params: {sparsity: 16}}}
  ksvd-24: {<<: *omp, label: K-SVD at 24, dictionary: {learner: ksvd, params: {sparsity: 24}}}

  mod-6: {<<: *omp, label: MOD at 6, dictionary: {learner: mod, params: {sparsity: 6}}}
  mod-10: {<<: *omp, label: MOD at 10, dictionary: {learner: mod, params: {sparsity: 10}}}
  mod-16: {<<: *omp, label: MOD at 16, dictionary: {learner: mod, params: {sparsity: 16}}}
  mod-24: {<<: *omp, label: MOD at 24, dictionary: {learner: mod, params: {sparsity: 24}}}

  odl-6: {<<: *omp, label: ODL at 6, dictionary: {learner: odl, params: {sparsity: 6}}}
  odl-10: {<<: *omp, label: ODL at 10, dictionary: {learner: odl, params: {sparsity: 10}}}
  odl-16: {<<: *omp, label: ODL at 16, dictionary: {learner: odl, params: {sparsity: 16}}}
  odl-24: {<<: *omp, label: ODL at 24, dictionary: {learner: odl, params: {sparsity: 24}}}

  rls-6: {<<: *omp, label: RLS-DLA at 6, dictionary: {learner: rls, params: {sparsity: 6}}}
  rls-10: {<<: *omp, label: RLS-DLA at 10, dictionary: {learner: rls, params: {sparsity: 10}}}
  rls-16: {<<: *omp, label: RLS-DLA at 16, dictionary: {learner: rls, params: {sparsity: 16}}}
  rls-24: {<<: *omp, label: RLS-DLA at 24, dictionary: {learner: rls, params: {sparsity: 24}}}

  sgk-6: {<<: *omp, label: SGK at 6, dictionary: {learner: sgk, params: {sparsity: 6}}}
  sgk-10: {<<: *omp, label: SGK at 10, dictionary: {learner: sgk, params: {sparsity: 10}}}
  sgk-16: {<<: *omp, label: SGK at 16, dictionary: {learner: sgk, params: {sparsity: 16}}}
  sgk-24: {<<: *omp, label: SGK at 24, dictionary: {learner: sgk, params: {sparsity: 24}}}

  ssgk-6: {<<: *omp, label: Sparse SGK at 6, dictionary: {learner: ssgk, params: {sparsity: 6}}}
  ssgk-10: {<<: *omp, label: Sparse SGK at 10, dictionary: {learner: ssgk, params: {sparsity: 10}}}
  ssgk-16: {<<: *omp, label: Sparse SGK at 16, dictionary: {learner: ssgk, params: {sparsity: 16}}}
  ssgk-24: {<<: *omp, label: Sparse SGK at 24, dictionary: {learner: ssgk, params: {sparsity: 24}}}

  gvcsr-100-0.01: {<<: *omp, label: "α = 100, βK = 0.01", dictionary: &d1 {learner: gvcsr, params: {alpha: 100, beta_k: 0.01}}}
  gvcsr-100-0.25: {<<: *omp, label: "α = 100, βK = 0.25", dictionary: &d2 {learner: gvcsr, params: {alpha: 100, beta_k: 0.25}}}
  gvcsr-100-1: {<<: *omp, label: "α = 100, βK = 1", dictionary: &d3 {learner: gvcsr, params: {alpha: 100, beta_k: 1}}}
  gvcsr-100-4: {<<: *omp, label: "α = 100, βK = 4", dictionary: &d4 {learner: gvcsr, params: {alpha: 100, beta_k: 4}}}
  gvcsr-200-4: {<<: *omp, label: "α = 200, βK = 4", dictionary: &d5 {learner: gvcsr, params: {alpha: 200, beta_k: 4}}}
  gvcsr-100-16: {<<: *omp, label: "α = 100, βK = 16", dictionary: &d6 {learner: gvcsr, params: {alpha: 100, beta_k: 16}}}

  # The same dictionaries, with Algorithm 1 in place of OMP-E.
  admm-100-0.01: &admm
    label: α = 100, βK = 0.01, coded by GVCSR
    coder: gvcsr
    sweep: {alpha: {from: 10, to: 1280, count: 8}, beta_k: [0.02, 0.07]}
    dictionary: *d1
  admm-100-0.25: {<<: *admm, label: "α = 100, βK = 0.25, coded by GVCSR", dictionary: *d2}
  admm-100-1: {<<: *admm, label: "α = 100, βK = 1, coded by GVCSR", dictionary: *d3}
  admm-100-4: {<<: *admm, label: "α = 100, βK = 4, coded by GVCSR", dictionary: *d4}
  admm-200-4: {<<: *admm, label: "α = 200, βK = 4, coded by GVCSR", dictionary: *d5}
  admm-100-16: {<<: *admm, label: "α = 100, βK = 16, coded by GVCSR", dictionary: *d6}

fallback:
  train: sample-train
  test: sample-train
  crop: 64
  patches: 3000
  panels: [{label: 3 passes, dictionary: {params: {iterations: 3}}}]
  methods: {figure-5: {dictionary: {params: {warmup: 2}}}}
  tuning: {mosaic: 224}
quick:
  panels: [{label: 2 passes, dictionary: {params: {iterations: 2}}, only: [figure-5, ksvd-10, gvcsr-100-4]}]
  methods: {figure-5: {dictionary: {params: {warmup: 0}}}}
  images: 2
  crop: 64
  patches: 1500
  tuning: {mosaic: 64, steps: {count: 7}}
