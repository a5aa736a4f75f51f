extends: fig9.yaml
title: "Figure 10: sparsity-distortion of the dictionary learners"
description: The codes of Figure 9, before quantisation. GVCSR is tuned anew, for sparsity.
plots: sparsity-distortion

methods: # as in fig6.yaml
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 3.54, to: 3620, count: 21}, beta_k: [0, 0.005, 0.015, 0.03, 0.06, 0.12]}

claims:
  - text: Under OMP, GVCSR's dictionary beats those of the six other learners in sparsity-distortion
    source: paper, IV-A
    method: gvcsr-omp
    against: [ksvd, mod, odl, rls, sgk, ssgk]
    curve: sparsity-distortion
  - text: On GVCSR's dictionary, GVCSR coding gains more than OMP in sparsity-distortion
    source: paper, IV-A
    method: gvcsr
    against: gvcsr-omp
    curve: sparsity-distortion
