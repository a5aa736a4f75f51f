extends: fig10.yaml
title: Figures 9 and 10 under the interpretations of the paper that favour GVCSR
description: >-
  Where OMP codes, GVCSR's learner has the βK that suits OMP best in learner-search.yaml.
  Where GVCSR codes, it has the dictionary of Figure 9, is tuned for sparsity, and may let μ grow only as the codes settle.
notes:
  - GVCSR's dictionary is learned with our restart rule, since Algorithm 2 as printed diverges.
  - This departs from the paper's text, in which μ always grows and one dictionary serves both coders.
plots: [rate-distortion, sparsity-distortion]
panels:
  - label: OMP-L
    methods:
      ksvd: &omp-l {coder: omp-l, sweep: [{sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}]}
      mod: *omp-l
      odl: *omp-l
      rls: *omp-l
      sgk: *omp-l
      ssgk: *omp-l
      gvcsr-omp: *omp-l
      for-omp: *omp-l
  - label: OMP-E

only: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, for-omp, gvcsr]
methods:
  for-omp:
    label: GVCSR with OMP, βK = 1
    origin: control
    coder: omp-e
    sweep: {error: {from: 300, to: 36000, count: 24}}
    dictionary: {learner: gvcsr, params: {sparsity: null, alpha: 100, beta_k: 1, iterations: 12}}
  gvcsr:
    label: GVCSR, best reading, for sparsity
    params: {max_iterations: 300}
    sweep: # μ grows always or conditionally, as in best-reading.yaml
      - {alpha: {from: 10, to: 2560, count: 17}, beta_k: &few [0, 0.007, 0.025, 0.08]}
      - {alpha: [14, 19, 26], grow_below: 0.022, beta_k: *few}
      - {alpha: [36, 50, 68], grow_below: 0.03, beta_k: *few}
      - {alpha: [94, 130, 180], grow_below: 0.04, beta_k: *few}
      - {alpha: [240, 330, 460], grow_below: 0.044, beta_k: *few}
      - {alpha: [630, 860, 1200, 1600], grow_below: 0.07, beta_k: *few}

figures:
  - {plot: rate-distortion, methods: [ksvd, mod, odl, rls, sgk, ssgk, for-omp]}
  - name: best-reading-learners-sparsity
    plot: sparsity-distortion
    methods: [ksvd, mod, odl, rls, sgk, ssgk, for-omp, gvcsr]

claims:
  - text: Under OMP, GVCSR's dictionary beats those of the six other learners in rate-distortion
    <<: &favourable {source: our most favourable reading of IV-A, against: [ksvd, mod, odl, rls, sgk, ssgk]}
    method: for-omp
  - text: Under OMP, GVCSR's dictionary beats those of the six other learners in sparsity-distortion
    <<: &sparsity {<<: *favourable, curve: sparsity-distortion}
    method: for-omp
  - text: On GVCSR's dictionary, GVCSR coding gains more than OMP in sparsity-distortion
    <<: *sparsity
    method: gvcsr
    against: gvcsr-omp
  - text: GVCSR learning and coding together beat the six other learners in sparsity-distortion
    <<: *sparsity
    method: gvcsr

fallback:
  methods: {for-omp: {dictionary: {params: {iterations: 10}}}}
quick:
  panels: [{label: OMP-E}]
  methods: {for-omp: {dictionary: {params: {iterations: 3}}}}
