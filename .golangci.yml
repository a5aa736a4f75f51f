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
    - lll
    - makezero
    - nilnesserr
    - nolintlint
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      # The floors of docs/architecture.md, from the bottom. Each denies those above it; tests may import any.
      rules:
        vocabulary:
          files: ["${base-path}/sparse/**", "!$test"]
          deny: [{pkg: gvcsr/}]
        shared:
          files: ["${base-path}/internal/**", "!$test"]
          list-mode: lax
          allow: [gvcsr/sparse, gvcsr/internal]
          deny: [{pkg: gvcsr/}]
        decoder: # stored files must decode whatever becomes of the encoder
          files: ["${base-path}/codec/imageset/internal/{container,format,v1,dsp}/**", "!$test"]
          deny: [{pkg: gvcsr/codec/imageset/internal/search}, {pkg: gvcsr/codec/imageset/internal/pipeline}]
        algorithms:
          files: ["${base-path}/{codec,solvers,baselines,metrics}/**", "!$test"]
          deny: [{pkg: gvcsr/datasets}, {pkg: gvcsr/results}, {pkg: gvcsr/plots}, {pkg: gvcsr/registry}, {pkg: gvcsr/experiments}, {pkg: gvcsr/command}]
        records:
          files: ["${base-path}/{datasets,results,plots}/**", "!$test"]
          deny: [{pkg: gvcsr/registry}, {pkg: gvcsr/experiments}, {pkg: gvcsr/command}]
        methods:
          files: ["${base-path}/registry/**", "!$test"]
          deny: [{pkg: gvcsr/experiments}, {pkg: gvcsr/command}]
        harness:
          files: ["${base-path}/experiments/**", "!$test"]
          deny: [{pkg: gvcsr/command}]
    lll:
      line-length: 120
      tab-width: 4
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
    rules:
      - path: _test\.go$|solvers/algorithm[12]\.go$ # those two follow the paper line by line
        linters: [lll]

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
