extends: fig5.yaml
title: "Figure 9: rate-distortion of the dictionary learners"
description: >-
  All learners start from the same dictionary and see the same patches. The paper codes with
  "OMP" and does not say which, so OMP-L and OMP-E each have a panel. GVCSR is the same in both.
  The learners' settings come from learner-search.yaml. GVCSR's learner has the one that suits its own coder best.
notes: GVCSR's dictionary is learned with our restart rule, since Algorithm 2 as printed diverges.
gamma: 4
dictionary:
  params: {warmup: 140} # the schedule of learner-search.yaml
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
      least-squares-omp: *omp-l
      dct: *omp-l
  - label: OMP-E

only: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr, least-squares-omp, least-squares, dct]
anchor: ksvd
methods:
  ksvd: &omp-e {coder: omp-e, sweep: {error: {from: 300, to: 36000, count: 24}}}
  mod: {<<: *omp-e, dictionary: {learner: mod}}
  odl: {<<: *omp-e, dictionary: {learner: odl, params: &online {warmup: 0, iterations: 20}}}
  rls: {<<: *omp-e, dictionary: {learner: rls, params: *online}}
  sgk: {<<: *omp-e, dictionary: {learner: sgk}}
  ssgk: {<<: *omp-e, dictionary: {learner: ssgk}}
  gvcsr-omp:
    <<: *omp-e
    dictionary: &gvcsr {learner: gvcsr, params: {sparsity: null, alpha: 100, beta_k: 4, iterations: 12}} # after the warm-up
  gvcsr: {dictionary: *gvcsr}

  # The paper solves (25) by an SVD for each atom. With A held fixed, as (25) is written, it is MOD's update.
  least-squares-omp:
    <<: *omp-e
    label: OMP, with (25) by least squares
    origin: control
    dictionary: &least-squares
      learner: mod
      coder: {name: gvcsr, params: {alpha: 100, beta_k: 4}} # the best of coder-search.yaml
      params: {warmup: 0, iterations: 20}
  least-squares:
    label: Algorithm 1, with (25) by least squares
    origin: control
    coder: gvcsr
    sweep: {alpha: {from: 5, to: 1280, count: 17}, beta_k: [0, 0.005, 0.015, 0.04, 0.12, 0.35, 1, 3]} # as GVCSR's
    dictionary: *least-squares
  dct: {<<: *omp-e, label: DCT, origin: control, dictionary: {basis: dct}}

figures:
  - methods: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr]
  - name: fig9-dct
    title: The learned dictionaries beside the plain DCT, and GVCSR's dictionary with another update
    methods: [ksvd, odl, gvcsr-omp, gvcsr, least-squares, dct]
    anchor: dct

claims:
  - text: Under OMP, GVCSR's dictionary beats those of the six other learners in rate-distortion
    source: paper, IV-A
    method: gvcsr-omp
    against: &baselines [ksvd, mod, odl, rls, sgk, ssgk]
  - text: On GVCSR's dictionary, GVCSR coding gains more than OMP in rate-distortion
    source: paper, IV-A
    method: gvcsr
    against: gvcsr-omp
  - text: GVCSR learning and coding together beat the six other learners in rate-distortion
    source: paper, IV-A
    method: gvcsr
    against: *baselines

  - text: With update (25) solved by least squares, GVCSR's dictionary under OMP beats those of the six other learners in rate-distortion
    source: &favourable our most favourable reading of IV-A
    method: least-squares-omp
    against: *baselines
  - text: With update (25) solved by least squares, GVCSR coding gains more than OMP in rate-distortion
    source: *favourable
    method: least-squares
    against: least-squares-omp
  - text: With update (25) solved by least squares, GVCSR learning and coding together beat the six other learners in rate-distortion
    source: *favourable
    method: least-squares
    against: *baselines

  - {text: "Under OMP, GVCSR's dictionary beats the DCT in rate-distortion", source: our control, method: gvcsr-omp, against: dct}
  - {text: "Under OMP, ODL's dictionary beats the DCT in rate-distortion", source: our control, method: odl, against: dct}

fallback:
  methods:
    odl: &short {dictionary: {params: {iterations: 10}}}
    rls: *short
    gvcsr-omp: *short
    gvcsr: *short
    least-squares-omp: *short
    least-squares: *short
quick:
  methods:
    odl: &shortest {dictionary: {params: {iterations: 3}}}
    rls: *shortest
    gvcsr-omp: *shortest
    gvcsr: *shortest
    least-squares-omp: *shortest
    least-squares: *shortest
