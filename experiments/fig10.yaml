extends: fig9.yaml
title: "Figure 10: sparsity-distortion of the dictionary learners"
description: The codes of Figure 9, before quantisation.
plots: sparsity-distortion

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
