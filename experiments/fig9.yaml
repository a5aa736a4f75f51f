extends: fig5.yaml
title: "Figure 9: rate-distortion of the dictionary learners"
description: >-
  All learners start from the same dictionary and see the same patches. The paper codes with
  "OMP" and does not say which, so there is a panel for each. GVCSR and the beams are the same in both.
  The learners' settings come from learner-search.yaml.
notes: GVCSR's dictionary is learned with our restart rule, since Algorithm 2 as printed diverges.
gamma: 4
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
anchor: ksvd
figures:
  - methods: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr]
  - name: fig9-ours
    title: This project's coders and learner beside the best baselines
    methods: [ksvd, ksvd-batches, odl, rd-beam, rd-odl, rd-learned]
    panels: OMP-E
    anchor: odl
methods:
  ksvd: &omp-e {coder: omp-e, sweep: {error: {from: 300, to: 36000, count: 24}}}
  ksvd-batches: # it shows that K-SVD trails the online learners only because it updates once a pass
    <<: *omp-e
    label: K-SVD, in batches
    origin: control
    dictionary: {params: {batch: 2048, iterations: 20}}
  mod: {<<: *omp-e, dictionary: {learner: mod}}
  odl: {<<: *omp-e, dictionary: &odl {learner: odl, params: {iterations: 20}}}
  rls: {<<: *omp-e, dictionary: {learner: rls, params: {iterations: 20}}}
  sgk: {<<: *omp-e, dictionary: {learner: sgk}}
  ssgk: {<<: *omp-e, dictionary: {learner: ssgk}}
  gvcsr-omp:
    <<: *omp-e
    dictionary: &gvcsr {learner: gvcsr, params: {sparsity: null, alpha: 100, beta_k: 4, iterations: 20}}
  gvcsr: {dictionary: *gvcsr}
  gvcsr-beam: {label: GVCSR-beam on K-SVD}
  rd-beam: {label: RD-beam on K-SVD}
  rd-odl: {label: RD-beam on ODL, coder: rd-beam, sweep: &steps {step: {from: 6.26, to: 64, count: 20}}, dictionary: *odl}
  rd-learned:
    label: RD-beam, own dictionary
    coder: rd-beam
    sweep: *steps
    dictionary: {learner: rd, params: {sparsity: null, step: 15, iterations: 20}}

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

  - text: With its own dictionary, RD-beam is ahead of every other curve
    source: this project
    method: rd-learned
  - text: Under RD-beam, its own dictionary beats ODL's
    source: this project
    method: rd-learned
    against: rd-odl
    panels: OMP-E

fallback:
  methods: {odl: &short {dictionary: {params: {iterations: 10}}}, rls: *short, ksvd-batches: *short, rd-odl: *short, gvcsr-omp: *short, gvcsr: *short, rd-learned: *short}
quick:
  methods: {odl: &shortest {dictionary: {params: {iterations: 3}}}, rls: *shortest, ksvd-batches: *shortest, rd-odl: *shortest, gvcsr-omp: *shortest, gvcsr: *shortest, rd-learned: *shortest}
