title: Size against time for the set codec, AVIF and JPEG XL
description: >-
  Three colour views of each scene are coded at each effort of predictive mode, and one by one by avifenc and cjxl.
  The time is processor time on one core, to encode and decode.
notes: >-
  The sets are development data. avifenc and cjxl keep their default efforts and their tuning for the eye,
  and their times include starting them.
kind: sets
colour: true
test: [banana, beach, street]
images: 3
crop: 256
anchor: avif
psnr: pooled
plots: [size-time, rate-distortion]

methods:
  normal: &ours {codec: set-predictive, label: Normal effort, settings: [15, 27, 48, 86]}
  fast: {<<: *ours, label: Fast effort, params: {effort: fast}}
  fastest: {<<: *ours, label: Fastest effort, params: {effort: fastest}}
  avif:
    label: avifenc
    program:
      encode: [avifenc, --min, "{setting}", --max, "{setting}", --yuv, 444, --speed, 6, "{image}", "{stream}"]
      decode: [avifdec, "{stream}", "{image}"]
      package: libavif-bin
      deps: []
    settings: [14, 24, 34, 44]
  jxl:
    label: cjxl
    program:
      encode: [cjxl, "{image}", "{stream}", -d, "{setting}", --num_threads=0]
      decode: [djxl, "{stream}", "{image}", --num_threads=0]
      package: libjxl-tools
      deps: []
    settings: [0.5, 1, 2, 4, 8]

fallback:
  test: sample-views
  crop: 96
  images: 2
quick:
  test: street
  crop: 48
  images: 2
