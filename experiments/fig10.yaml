extends: fig9.yaml
title: "Figure 10: sparsity-distortion of the dictionary learners"
description: These are the codes of Figure 9 before quantisation. GVCSR is tuned again, this time for sparsity.
plots: sparsity-distortion

methods: # as in fig6.yaml
  gvcsr: &for-sparsity
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 3.54, to: 3620, count: 21}, beta_k: [0, 0.005, 0.015, 0.03, 0.06, 0.12]}
  least-squares: *for-sparsity

figures:
  - methods: [ksvd, mod, odl, rls, sgk, ssgk, gvcsr-omp, gvcsr]
  - name: fig10-dct
    title: The learned dictionaries beside the plain DCT, and GVCSR's dictionary with another update, before quantisation
    methods: [ksvd, odl, gvcsr-omp, gvcsr, least-squares, dct]
    anchor: dct

claims:
  - text: Under OMP, GVCSR's dictionary beats those of the six other learners in sparsity-distortion
    <<: &paper {source: "paper, IV-A", curve: sparsity-distortion, against: [ksvd, mod, odl, rls, sgk, ssgk]}
    method: gvcsr-omp
  - text: On GVCSR's dictionary, GVCSR coding gains more than OMP in sparsity-distortion
    <<: *paper
    method: gvcsr
    against: gvcsr-omp
  - text: GVCSR learning and coding together beat the six other learners in sparsity-distortion
    <<: *paper
    method: gvcsr

  - text: With update (25) solved by least squares, GVCSR's dictionary under OMP beats those of the six other learners in sparsity-distortion
    <<: &favourable {<<: *paper, source: our most favourable reading of IV-A}
    method: least-squares-omp
  - text: With update (25) solved by least squares, GVCSR coding gains more than OMP in sparsity-distortion
    <<: *favourable
    method: least-squares
    against: least-squares-omp
  - text: With update (25) solved by least squares, GVCSR learning and coding together beat the six other learners in sparsity-distortion
    <<: *favourable
    method: least-squares

  - text: Under OMP, GVCSR's dictionary beats the DCT in sparsity-distortion
    <<: *paper
    source: our control
    method: gvcsr-omp
    against: dct
