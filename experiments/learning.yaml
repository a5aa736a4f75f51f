title: "GVCSR learning: Algorithm 2 as printed, and the default restart"
description: >-
  The curves show the paper's objective (9) after each round's coding stage. As the paper prints Algorithm 2,
  a round restarts from the dense codes D†S with the penalty (26). By default it restarts from
  the sparse codes of the round before.
kind: learning
train: [csiq, gb82]
patches: 10000
gamma: 4
seeds: [1, 2, 3]
dictionary:
  learner: gvcsr
  params: {alpha: 60, beta_k: 0.01, iterations: 8}
methods:
  gvcsr: {label: Default restart, origin: ours}
  printed:
    label: Algorithm 2 as printed
    origin: paper
    dictionary: {params: {as_printed: true}}
  printed-fig9:
    label: As printed, with Figure 9's α and βK
    origin: paper
    dictionary: {params: {as_printed: true, alpha: 100, beta_k: 4}}

claims:
  - text: Algorithm 2 as printed lowers objective (9)
    source: paper, III-C
    kind: falls
    method: printed
  - text: With Figure 9's α and βK, Algorithm 2 as printed lowers objective (9)
    source: paper, III-C
    kind: falls
    method: printed-fig9
  - text: With the default restart, objective (9) falls in every round
    source: this project
    kind: falls
    method: gvcsr
    steadily: true

fallback:
  train: sample-train
  patches: 4000
  dictionary: {params: {iterations: 6}}
quick:
  seed: 1
  patches: 1500
  dictionary: {params: {iterations: 3}}
