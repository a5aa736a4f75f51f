title: "Figure 4: convergence of the ADMM"
description: >-
  The curves follow the terms of the paper's objective (9) as Algorithm 1 iterates from its starting point D†S.
  The paper does not give its α and β.
kind: trace
train: [csiq, gb82]
test: kodak
patches: 120000
gamma: 4
dictionary:
  learner: ksvd
  params: {sparsity: 16, warmup: 280, iterations: 2} # as in fig5.yaml
methods:
  gvcsr:
    params: {alpha: 60, beta_k: 0.01}

# From D†S, which is dense and has no error, all three could hardly be false. So they are judged from iteration 1.
claims:
  - text: The iterations greatly decrease the estimated rate (by half or more)
    source: paper, IV-A
    kind: falls
    method: rate
    from: 1
    margin: 50
  - text: After the first iteration, the distortion goes on rising
    source: our reading of IV-A
    kind: rises
    method: distortion
    from: 1
  - text: The iterations decrease the objective
    source: paper, IV-A
    kind: falls
    method: objective
    from: 1

fallback:
  train: sample-train
  test: sample-six
  crop: 256
  patches: 12000
  dictionary: {params: {sparsity: 8, warmup: 0, iterations: 10}}
quick:
  images: 2
  crop: 96
  patches: 3000
  dictionary: {params: {sparsity: 4, warmup: 0, iterations: 3}}
