extends: fig9.yaml
title: This project's coders and learner beside the best baselines
description: >-
  Figure 9 with this project's coders and learner. All learners start from the same dictionary and see
  the same patches. GVCSR and the beams are the same in both panels.
panels:
  - label: OMP-L
    methods:
      ksvd: &omp-l {coder: omp-l, sweep: [{sparsity: [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24]}]}
      ksvd-batches: *omp-l
      mod: *omp-l
      odl: *omp-l
      rls: *omp-l
      sgk: *omp-l
      ssgk: *omp-l
      gvcsr-omp: *omp-l
  - label: OMP-E

only: [ksvd, ksvd-batches, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr, gvcsr-beam, rd-beam, rd-odl, rd-learned]
methods:
  ksvd-batches: # it shows that K-SVD trails the online learners only because it updates once a pass
    coder: omp-e
    sweep: {error: {from: 300, to: 36000, count: 24}}
    label: K-SVD, in batches
    origin: control
    dictionary: {params: {batch: 2048, warmup: 0, iterations: 20}}
  gvcsr-beam: {label: GVCSR-beam on K-SVD}
  rd-beam:
    label: RD-beam on K-SVD
    sweep: &steps {step: {from: 6.26, to: 64, count: 20}}
    rates: [0.2, 0.3, 0.46, 0.69, 1.05] # as in our-coders.yaml
  rd-odl:
    label: RD-beam on ODL
    coder: rd-beam
    sweep: *steps
    dictionary: {learner: odl, params: {warmup: 0, iterations: 20}} # as in fig9.yaml
  rd-learned:
    label: RD-beam, own dictionary
    coder: rd-beam
    sweep: *steps
    dictionary: {learner: rd, params: {sparsity: null, step: 15, warmup: 0, iterations: 20}}

figures:
  - {methods: [ksvd, ksvd-batches, odl, rd-beam, rd-odl, rd-learned], panels: OMP-E, anchor: odl}

claims:
  - text: With its own dictionary, RD-beam is ahead of every other curve
    source: this project
    method: rd-learned
  - text: Under RD-beam, its own dictionary beats ODL's
    source: this project
    method: rd-learned
    against: rd-odl
    panels: OMP-E

fallback:
  methods:
    ksvd-batches: &short {dictionary: {params: {iterations: 10}}}
    rd-odl: *short
    rd-learned: *short
quick:
  panels: [{label: OMP-E}]
  only: [ksvd, ksvd-batches, odl, rd-odl, rd-learned]
  methods: {ksvd-batches: &shortest {dictionary: {params: {iterations: 3}}}, rd-odl: *shortest, rd-learned: *shortest}
