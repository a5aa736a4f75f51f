title: "The search for each coder's training setting in Figures 7 and 8"
description: >-
  Each coder serves as the coding stage of K-SVD, at four settings and under two schedules of similar cost. It
  then codes with the dictionary that it trained. Only for GVCSR does MOD's update give a different dictionary,
  so GVCSR is also searched under MOD. No test image is used, and the anchor is the same in every panel.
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
  - {label: "K-SVD, warm-up", dictionary: {params: &warm {warmup: 140, iterations: 12}}}
  - {label: "K-SVD, whole passes", dictionary: {params: &whole {iterations: 28}}}
  - label: MOD, warm-up
    dictionary: {learner: mod, params: *warm}
    only: &gvcsr-alone [figure-5, gvcsr-100-1, gvcsr-100-4, gvcsr-250-4, gvcsr-100-16]
  - {label: "MOD, whole passes", dictionary: {learner: mod, params: *whole}, only: *gvcsr-alone}
anchor: figure-5
figures: # the table has every candidate
  - title: Algorithm 1 trains a better dictionary for itself under MOD's update
    methods: [figure-5, gvcsr-100-1, gvcsr-100-4, gvcsr-100-16]

methods:
  figure-5:
    label: OMP-E, trained as for Figure 5
    coder: omp-e
    sweep: {error: {from: 300, to: 36000, count: 14}}
    dictionary: {learner: ksvd, params: {sparsity: 16, warmup: 140, iterations: 2}}

  omp-l-3: &omp-l
    label: OMP-L at 3
    coder: omp-l
    sweep: {sparsity: [1, 2, 3, 4, 6, 8, 12, 16, 24]}
    dictionary: {coder: {name: omp-l, params: {sparsity: 3}}}
  omp-l-6: {<<: *omp-l, label: OMP-L at 6, dictionary: {coder: {name: omp-l, params: {sparsity: 6}}}}
  omp-l-10: {<<: *omp-l, label: OMP-L at 10, dictionary: {coder: {name: omp-l, params: {sparsity: 10}}}}
  omp-l-16: {<<: *omp-l, label: OMP-L at 16, dictionary: {coder: {name: omp-l, params: {sparsity: 16}}}}

  omp-e-200: &omp-e
    label: OMP-E at 200
    coder: omp-e
    sweep: {error: {from: 300, to: 36000, count: 14}}
    dictionary: {coder: {name: omp-e, params: {error: 200}}}
  omp-e-500: {<<: *omp-e, label: OMP-E at 500, dictionary: {coder: {name: omp-e, params: {error: 500}}}}
  omp-e-1500: {<<: *omp-e, label: OMP-E at 1500, dictionary: {coder: {name: omp-e, params: {error: 1500}}}}
  omp-e-4500: {<<: *omp-e, label: OMP-E at 4500, dictionary: {coder: {name: omp-e, params: {error: 4500}}}}

  rdomp-6: &rdomp
    label: RDOMP at 6
    coder: rdomp
    sweep: {step: {from: 6, to: 64, count: 14}}
    dictionary: {coder: {name: rdomp, params: {step: 6, passes: 2}}}
  rdomp-9: {<<: *rdomp, label: RDOMP at 9, dictionary: {coder: {name: rdomp, params: {step: 9, passes: 2}}}}
  rdomp-15: {<<: *rdomp, label: RDOMP at 15, dictionary: {coder: {name: rdomp, params: {step: 15, passes: 2}}}}
  rdomp-25: {<<: *rdomp, label: RDOMP at 25, dictionary: {coder: {name: rdomp, params: {step: 25, passes: 2}}}}

  cosamp-3: &cosamp
    label: CoSaMP at 3
    coder: cosamp
    params: {refit: true}
    sweep: {sparsity: [1, 2, 3, 4, 6, 8, 12, 16]}
    dictionary: {coder: {name: cosamp, params: {sparsity: 3, refit: true}}}
  cosamp-4: {<<: *cosamp, label: CoSaMP at 4, dictionary: {coder: {name: cosamp, params: {sparsity: 4, refit: true}}}}
  cosamp-6: {<<: *cosamp, label: CoSaMP at 6, dictionary: {coder: {name: cosamp, params: {sparsity: 6, refit: true}}}}
  cosamp-9: {<<: *cosamp, label: CoSaMP at 9, dictionary: {coder: {name: cosamp, params: {sparsity: 9, refit: true}}}}

  spa-3: &spa
    label: SPA at 3
    coder: spa
    sweep: {sparsity: [1, 2, 3, 4, 6, 8, 12, 16]}
    dictionary: {coder: {name: spa, params: {sparsity: 3}}}
  spa-5: {<<: *spa, label: SPA at 5, dictionary: {coder: {name: spa, params: {sparsity: 5}}}}
  spa-8: {<<: *spa, label: SPA at 8, dictionary: {coder: {name: spa, params: {sparsity: 8}}}}
  spa-12: {<<: *spa, label: SPA at 12, dictionary: {coder: {name: spa, params: {sparsity: 12}}}}

  gvcsr-100-1: &gvcsr
    label: "GVCSR at α = 100, βK = 1"
    coder: gvcsr
    sweep: {alpha: {from: 10, to: 1280, count: 8}, beta_k: [0.02, 0.07]}
    dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 1}}}
  gvcsr-100-4: {<<: *gvcsr, label: "GVCSR at α = 100, βK = 4", dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 4}}}}
  gvcsr-250-4: {<<: *gvcsr, label: "GVCSR at α = 250, βK = 4", dictionary: {coder: {name: gvcsr, params: {alpha: 250, beta_k: 4}}}}
  gvcsr-100-16: {<<: *gvcsr, label: "GVCSR at α = 100, βK = 16", dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 16}}}}

fallback:
  train: sample-train
  test: sample-train
  crop: 64
  patches: 3000
  panels:
    - {label: Warm-up, dictionary: {params: {warmup: 2, iterations: 2}}}
    - {label: Whole passes, dictionary: {params: {iterations: 3}}}
  methods: {figure-5: {dictionary: {params: {warmup: 2}}}}
  tuning: {mosaic: 224}
quick:
  panels: [{label: Whole passes, dictionary: {params: {iterations: 2}}, only: [figure-5, spa-5, gvcsr-100-4]}]
  methods: {figure-5: {dictionary: {params: {warmup: 0}}}}
  images: 2
  crop: 64
  patches: 1500
  tuning: {mosaic: 64, steps: {count: 7}}
