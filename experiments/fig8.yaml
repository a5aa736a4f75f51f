extends: fig7.yaml
title: "Figure 8: sparsity-distortion, each coder with the dictionary that it trained"
description: The codes of Figure 7, before quantisation.
plots: sparsity-distortion

claims:
  - text: As the coder in both training and testing, GVCSR beats all the others in sparsity-distortion
    source: paper, IV-A
    method: gvcsr
    against: [omp-l, omp-e, rdomp, cosamp, spa]
    curve: sparsity-distortion
