extends: fig5.yaml
title: "Figure 6: sparsity-distortion of the sparse coders"
description: >-
  These are the codes of Figure 5 before quantisation. GVCSR and CoSaMP are tuned again, this time for sparsity.
plots: sparsity-distortion

# At low rates the quantiser does much of these coders' pruning, so their best settings for rate
# are not their best for sparsity.
methods:
  gvcsr:
    nonzeros: [0.7, 1.2, 2, 3.3, 5.5, 9]
    sweep: {alpha: {from: 3.54, to: 3620, count: 21}, beta_k: [0, 0.005, 0.015, 0.03, 0.06, 0.12]}
  cosamp: {nonzeros: [1, 2, 3, 4, 6, 8]}

figures:
  - methods: [omp-l, omp-e, rdomp, cosamp, spa, gisa, gvcsr]
  - name: fig6-ours
    title: This project's solver for the paper's model, before quantisation
    methods: [omp-e, rdomp, gvcsr, gvcsr-beam]
  - name: fig6-dct
    title: K-SVD's dictionary beside the plain DCT, before quantisation
    methods: [omp-e, rdomp, gvcsr, dct-omp-e, dct-rdomp]
    anchor: dct-omp-e

claims:
  - {text: GVCSR gives a higher PSNR than OMP-L at the same sparsity, <<: &paper {source: "paper, IV-A", method: gvcsr, curve: sparsity-distortion}, against: omp-l}
  - {text: GVCSR gives a higher PSNR than OMP-E and RDOMP at the same sparsity, <<: *paper, against: [omp-e, rdomp]}
  - {text: GVCSR gives a higher PSNR than CoSaMP and SPA at the same sparsity, <<: *paper, against: [cosamp, spa]}
  - {text: GVCSR gives a higher PSNR than GISA at the same sparsity, <<: *paper, against: gisa}
  - {text: "At the same sparsity, GVCSR's gain over OMP-L, OMP-E and RDOMP grows with γ", <<: *paper, kind: grows, against: [omp-l, omp-e, rdomp]}
  - {text: "Under OMP-E, K-SVD's dictionary gives a higher PSNR than the DCT at the same sparsity", <<: *paper, source: "paper, I", method: omp-e, against: dct-omp-e}

  - text: GVCSR-beam gives a higher PSNR than the paper's baselines at the same sparsity
    source: this project
    method: gvcsr-beam
    against: [omp-l, omp-e, rdomp, cosamp, spa, gisa]
    curve: sparsity-distortion
