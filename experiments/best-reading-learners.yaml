extends: fig9.yaml
title: Figures 9 and 10 under the interpretations of the paper that favour GVCSR
description: >-
  Every learner makes 20 whole passes, without this project's warm-up, which helps GVCSR less than most of its
  rivals. K-SVD and RLS-DLA run in their exact, published forms. In testing,
  GVCSR may let μ grow only as the codes settle.
notes:
  - GVCSR's dictionary is learned with our restart rule, since Algorithm 2 as printed diverges.
  - This departs from the paper's text, in which μ always grows.
dictionary:
  params: {warmup: 0, iterations: 20}

only: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr, gvcsr-sparsity]
methods:
  ksvd: {dictionary: {params: {exact: true}}}
  rls: {dictionary: {params: {recursive: true}}}
  gvcsr-omp:
    dictionary: &own {learner: gvcsr, params: {sparsity: null, alpha: 100, beta_k: 4, iterations: 20}}
  gvcsr: &gvcsr
    label: GVCSR, best reading
    dictionary: *own
    params: {max_iterations: 300}
    sweep: # μ grows always or conditionally, as in best-reading.yaml
      - {alpha: {from: 10, to: 2560, count: 17}, beta_k: &few [0, 0.007, 0.025, 0.08]}
      - {alpha: [14, 19, 26], grow_below: 0.022, beta_k: *few}
      - {alpha: [36, 50, 68], grow_below: 0.03, beta_k: *few}
      - {alpha: [94, 130, 180], grow_below: 0.04, beta_k: *few}
      - {alpha: [240, 330, 460], grow_below: 0.044, beta_k: *few}
      - {alpha: [630, 860, 1200, 1600], grow_below: 0.07, beta_k: *few}
  # As in fig10.yaml, GVCSR is tuned anew.
  gvcsr-sparsity: {<<: *gvcsr, label: "GVCSR, best reading, for sparsity", coder: gvcsr, nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]}

figures:
  - methods: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr]
  - name: best-reading-learners-sparsity
    plot: sparsity-distortion
    methods: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr-sparsity]

claims:
  - text: Under OMP, GVCSR's dictionary beats those of K-SVD, MOD and both SGKs
    <<: &rate {source: our most favourable reading of IV-A, method: gvcsr-omp}
    against: &batch [ksvd, mod, sgk, ssgk]
  - {text: "Under OMP, GVCSR's dictionary beats those of ODL and RLS-DLA", <<: *rate, against: &online [odl, rls]}
  - {text: GVCSR beats OMP with any of the seven dictionaries, <<: *rate, method: gvcsr, against: &all [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp]}

  - text: At the same sparsity under OMP, GVCSR's dictionary beats those of K-SVD, MOD and both SGKs
    <<: &sparsity {<<: *rate, curve: sparsity-distortion}
    against: *batch
  - {text: "At the same sparsity under OMP, GVCSR's dictionary beats those of ODL and RLS-DLA", <<: *sparsity, against: *online}
  - {text: "At the same sparsity, GVCSR beats OMP with any of the seven dictionaries", <<: *sparsity, method: gvcsr-sparsity, against: *all}

fallback:
  methods: {gvcsr-sparsity: {dictionary: {params: {iterations: 10}}}}
quick:
  panels: [{label: OMP-E}]
  methods: {gvcsr-sparsity: {dictionary: {params: {iterations: 3}}}}
