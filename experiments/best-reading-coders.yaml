extends: fig7.yaml
title: Figures 7 and 8 under the interpretations of the paper that favour GVCSR
description: >-
  The dictionaries are trained in whole passes, without this project's warm-up, which helps GVCSR less than its
  rivals. Each coder trains at the setting that did best for whole passes in coder-search.yaml.
  RDOMP does not refit its coefficients, and in testing GVCSR may let μ grow only as the codes settle.
notes: This departs from the paper's text, in which μ always grows.
dictionary:
  params: {warmup: 0, iterations: 28}
panels:
  - {label: K-SVD, dictionary: {learner: ksvd}}
  - {label: MOD, dictionary: {learner: mod}}

only: [omp-l, omp-e, rdomp-no-refit, cosamp, spa, gvcsr, cosamp-sparsity, gvcsr-sparsity]
methods:
  omp-l: {dictionary: {params: {sparsity: 6}}}
  omp-e: {dictionary: {coder: {params: {error: 4500}}}}
  cosamp: {dictionary: &cosamp {coder: {name: cosamp, params: {sparsity: 3, refit: true}}}}
  spa: {dictionary: {coder: {params: {sparsity: 3}}}}
  gvcsr: &gvcsr
    label: GVCSR, best reading
    dictionary: {coder: {name: gvcsr, params: {alpha: 100, beta_k: 4}}}
    params: {max_iterations: 300}
    sweep: # μ grows always or conditionally, as in best-reading.yaml
      - {alpha: {from: 10, to: 2560, count: 17}, beta_k: &few [0, 0.007, 0.025, 0.08]}
      - {alpha: [14, 19, 26], grow_below: 0.022, beta_k: *few}
      - {alpha: [36, 50, 68], grow_below: 0.03, beta_k: *few}
      - {alpha: [94, 130, 180], grow_below: 0.04, beta_k: *few}
      - {alpha: [240, 330, 460], grow_below: 0.044, beta_k: *few}
      - {alpha: [630, 860, 1200, 1600], grow_below: 0.07, beta_k: *few}

  # As in fig8.yaml, these two are tuned anew.
  gvcsr-sparsity: {<<: *gvcsr, label: "GVCSR, best reading, for sparsity", coder: gvcsr, nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]}
  cosamp-sparsity:
    label: CoSaMP, for sparsity
    coder: cosamp
    dictionary: *cosamp
    params: {refit: true}
    sweep: {sparsity: [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 21]}
    nonzeros: [1, 2, 3, 4, 6, 8]

figures:
  - methods: [omp-l, omp-e, rdomp-no-refit, cosamp, spa, gvcsr]
  - name: best-reading-coders-sparsity
    plot: sparsity-distortion
    methods: [omp-l, omp-e, rdomp-no-refit, cosamp-sparsity, spa, gvcsr-sparsity]

claims:
  - {text: "GVCSR beats OMP-L, CoSaMP and SPA", <<: &rate {source: our most favourable reading of IV-A, method: gvcsr}, against: [omp-l, cosamp, spa]}
  - {text: GVCSR beats OMP-E, <<: *rate, against: omp-e}
  - {text: GVCSR beats RDOMP without refit, <<: *rate, against: rdomp-no-refit}

  - text: GVCSR gives a higher PSNR than OMP-L, CoSaMP and SPA at the same sparsity
    <<: &sparsity {<<: *rate, method: gvcsr-sparsity, curve: sparsity-distortion}
    against: [omp-l, cosamp-sparsity, spa]
  - {text: GVCSR gives a higher PSNR than OMP-E at the same sparsity, <<: *sparsity, against: omp-e}
  - {text: GVCSR gives a higher PSNR than RDOMP without refit at the same sparsity, <<: *sparsity, against: rdomp-no-refit}
