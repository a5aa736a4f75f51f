# gvcsr -exp examples/codecs/stills.yaml
# It needs Debian's packages libjxl-tools and libavif-bin.
title: JPEG XL and AVIF as outside codecs
kind: sets
stills: true
test: sample-test # which is grey; -set test=FOLDER codes your own photos
crop: 256
metrics: [ssim]
plots: [rate-distortion, rate-ssim]
panels:
  - {label: Grey, methods: {avif: {params: {yuv: 400}}}}
  - {label: Colour, colour: true}

methods:
  jxl:
    label: JPEG XL
    program:
      encode: [cjxl, "{image}", "{stream}", -d, "{setting}", --num_threads=0]
      decode: [djxl, "{stream}", "{image}", --num_threads=0]
      package: libjxl-tools
    settings: [1, 2, 4, 8]
  avif:
    label: AVIF
    program:
      encode: [avifenc, --min, "{setting}", --max, "{setting}", --yuv, "{yuv}", --speed, 6, "{image}", "{stream}"]
      decode: [avifdec, "{stream}", "{image}"]
      package: libavif-bin
    params: {yuv: 444}
    settings: [16, 26, 36, 46]

quick: {images: 1, crop: 64}
