version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - intrange
    - makezero
    - nilnesserr
    - nolintlint
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      # The floors of docs/architecture.md, from the bottom. Each may import its own and those below; tests may import any.
      rules:
        ground:
          files: ["${base-path}/internal/num/**", "${base-path}/internal/fileio/**", "${base-path}/internal/text/**", "!$test"]
          list-mode: lax
          allow: [gvcsr/internal/num, gvcsr/internal/fileio, gvcsr/internal/text]
          deny: &upward [{pkg: gvcsr/, desc: it lies on a higher floor}]
        vocabulary:
          files: ["${base-path}/sparse/**", "${base-path}/metrics/**", "!$test"]
          list-mode: lax
          allow: [gvcsr/internal/num, gvcsr/internal/fileio, gvcsr/internal/text, gvcsr/sparse, gvcsr/metrics]
          deny: *upward
        parts:
          files: ["${base-path}/internal/coding/**", "${base-path}/internal/entropy/**", "${base-path}/internal/features/**", "!$test"]
          list-mode: lax
          allow: [gvcsr/internal/num, gvcsr/internal/fileio, gvcsr/internal/text, gvcsr/sparse, gvcsr/metrics, gvcsr/internal/coding, gvcsr/internal/entropy, gvcsr/internal/features]
          deny: *upward
        algorithms:
          files: ["${base-path}/solvers/**", "${base-path}/baselines/**", "${base-path}/codec/**", "!$test", "!**/imageset/internal/train/*"]
          list-mode: lax
          allow: [gvcsr/internal/num, gvcsr/internal/fileio, gvcsr/internal/text, gvcsr/sparse, gvcsr/metrics, gvcsr/internal/coding, gvcsr/internal/entropy, gvcsr/internal/features, gvcsr/solvers, gvcsr/baselines, gvcsr/codec]
          deny: *upward
        records:
          files: ["${base-path}/datasets/**", "${base-path}/results/**", "${base-path}/plots/**", "${base-path}/internal/report/**", "${base-path}/internal/methods/**", "!$test"]
          list-mode: lax
          allow: [gvcsr/internal/num, gvcsr/internal/fileio, gvcsr/internal/text, gvcsr/sparse, gvcsr/metrics, gvcsr/internal/coding, gvcsr/internal/entropy, gvcsr/internal/features, gvcsr/solvers, gvcsr/baselines, gvcsr/codec, gvcsr/datasets, gvcsr/results, gvcsr/plots, gvcsr/internal/report, gvcsr/internal/methods]
          deny: *upward
        harness:
          files: ["${base-path}/experiments/**", "${base-path}/registry/**", "!$test"]
          list-mode: lax
          allow: [gvcsr/internal/num, gvcsr/internal/fileio, gvcsr/internal/text, gvcsr/sparse, gvcsr/metrics, gvcsr/internal/coding, gvcsr/internal/entropy, gvcsr/internal/features, gvcsr/solvers, gvcsr/baselines, gvcsr/codec, gvcsr/datasets, gvcsr/results, gvcsr/plots, gvcsr/internal/report, gvcsr/internal/methods, gvcsr/experiments, gvcsr/registry]
          deny: *upward
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      dot-import-whitelist: # avo is made to be used so
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg
    unconvert:
      # float64(x*y) is no idle conversion: it forbids fusing, which differs between CPUs.
      fast-math: false
  exclusions:
    presets:
      - std-error-handling

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
