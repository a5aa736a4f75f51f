# What each key of a spec means. The JSON Schema and docs/reference/spec.md are made from this table
# and from the structs that read the keys, which give their types, limits and fixed defaults.
# After a change, run scripts/reference.
#
#   about    The meaning, in full sentences.
#   default  Words for a default that the struct does not hold.
#   holds    For a *tree.Node, what stands there: NAME, "list of NAME" or "map of NAME",
#            where NAME is a section of this table or one of namedShapes in shapes.go.

spec:
  title: A spec
  about: These keys stand at the top of a spec. So do the keys of the next two sections.
  includes: [conditions, own]
  keys:
    name:
      default: the file's name
      about: It names the output folder, the figure and the golden file.
    title:
      about: The title of the report and of the figures.
    description:
      about: A paragraph for the top of the report.
    notes:
      about: Sentences that stand under every figure.
    kind:
      holds: kind
      default: "`curves`"
      about: The sort of experiment. Each [kind](#kinds) accepts only the keys that it uses.
    depth:
      about: The number of bits that are in use in 16-bit image files, such as 12.
    metrics:
      holds: list of metric or name
      about: >-
        Measures of quality to take beside the PSNR. Each adds a column to the results. An item is the name of
        a [built-in metric](methods.md#metrics), or it describes an outside program.
    anchor:
      default: the first method
      about: The method against which BD-rates and BD-PSNRs are taken.
    claims:
      about: Statements about the results. The run says of each that it holds, does not hold or is inconclusive.
    plots:
      holds: list of plot
      about: >-
        The plots to draw. `rate-distortion` shows PSNR against bits per pixel, and `sparsity-distortion` PSNR
        against nonzeros. `quality-time` shows BD-PSNR against seconds, and `size-time` BD-rate against seconds.
        Each of the spec's `metrics` adds a plot such as `rate-ssim`.
    figures:
      holds: list of figure
      default: a figure for each plot, with all methods
      about: Figures that each show some of the run's methods and panels.
    overlays:
      about: Curves that were measured elsewhere, to be drawn and compared with the run's own.
    style:
      holds: style
      about: How all the figures look.
    tables:
      holds: map of table
      about: How the LaTeX tables look. Each entry has the name of a table, such as `bd` or `claims`.
    tolerance:
      about: How far a result may move before `-check` fails.
    panels:
      holds: list of panel
      about: >-
        Comparisons that are drawn side by side. Each panel overrides some of the spec's
        [conditions](#conditions), for example `gamma`.
    variants:
      holds: list of panel
      about: >-
        Other versions of the whole experiment. Every panel is run, and every claim is judged, under each variant.
    extends:
      holds: text
      about: >-
        The path or the bundled name of a spec from which this one inherits its keys.
        The name, title, description, claims, figures and tables are not inherited.
        If this spec lists its own `panels`, all inherited panels are dropped, including those under `quick` and
        `fallback`. The same holds for `variants`.
    quick:
      holds: spec
      about: Keys that override the spec's under `-quick`. Without them, `-quick` runs the spec at full size.
    fallback:
      holds: spec
      about: >-
        Keys that override the spec's when its named datasets have not been fetched. If all the test datasets are
        absent, the fallback's `test`, `images` and `crop` apply. If all the training datasets are absent, the
        fallback's other keys apply. If a list of datasets is only partly absent, the run uses the datasets that are
        there, and does not fall back.
        Whenever data is absent, every output carries a warning.
        In a spec that extends another, `null` removes the fallback.

conditions:
  title: Conditions
  about: These keys stand at the top of a spec, and a panel or a variant may override them.
  keys:
    train:
      about: >-
        The training images: [named datasets](methods.md#datasets), folders or image files.
        A path starts from the spec's folder, or from your home folder if it begins with `~/`.
    test:
      about: The test images, written as for `train`.
    images:
      default: all
      about: The number of images to use from each test dataset, counted from the first. 0 means all of them.
    crop:
      default: none
      about: The side, in pixels, of the central square that is cut from each test image. 0 means the whole image.
    colour:
      about: >-
        In a spec of kind `sets`, the images are coded in RGB and scored by one mean squared error over R, G and B.
        A codec that codes only grey is then refused. The key may also be spelt `color`.
    stills:
      about: In a spec of kind `sets`, each image is coded alone and not as part of a set.
    patch:
      about: The side of a square patch, in pixels. The length N of a signal is its square.
    patches:
      about: The number of training patches. Together they may have at most 2²⁷ pixels.
    gamma:
      about: The size of the dictionary as γ = M/N, which is its number of atoms for each pixel of a patch.
    seed:
      about: It seeds the choice of training patches, the first atoms, the tuning mosaic and the learners.
    seeds:
      about: >-
        Each panel is run under each of these seeds. Its curves are the mean over the seeds,
        and its intervals include their spread.
    domain:
      about: >-
        What the patches are cut from. With `wavelet`, the image is transformed first, and each patch holds the
        wavelet coefficients of one square of the image.
    dc:
      about: >-
        What happens to the mean of each patch. With `removed` it is subtracted and coded apart.
        With `kept` it stays in the patch, and the atoms must represent it.
    entropy:
      about: >-
        The entropy coder of the quantised coefficients. `huffman` uses plain Huffman codes of runs and levels
        in place of the adaptive arithmetic coder.
    psnr:
      default: "`mean`, but `pooled` for sets that are not `stills`"
      about: >-
        How the images' PSNRs are combined into one point, in tuning too. `mean` is the mean of the PSNRs,
        and `pooled` is the PSNR of the mean squared error over all the images.
    tuning:
      about: How each method's settings are chosen on the training images.
    dictionary:
      holds: dictionary
      about: The dictionary that the methods of a panel share.
    methods:
      holds: methods
      about: The methods to compare, each under the name of its curve. `null` leaves out an inherited method.
    only:
      holds: list of text
      default: all
      about: The names of the methods to run.

own:
  title: Keys of one kind of spec
  keys:
    rungs:
      about: In a spec of kind `ladder`, the methods that form the ladder, in order. Each changes one thing.
    rivals:
      about: In a spec of kind `ladder`, the methods that every rung is set against.
    bpp_range:
      default: all that the curves share
      about: In a spec of kind `ladder`, the range of rates over which the rungs are compared.
    repeats:
      about: In a spec of kind `timing`, how often each learner is timed. A verdict needs at least six repeats.
    variances:
      about: In a spec of kind `huffman`, the variances of the Laplacian noise to code.
    samples:
      about: In a spec of kind `huffman`, the number of samples at each variance.

method:
  title: A method
  about: Each entry of `methods` has these keys. Write `{}` for a method that needs none.
  keys:
    coder:
      holds: coder
      default: the method's name
      about: The [sparse coder](methods.md#coders).
    codec:
      holds: codec
      default: in a spec of kind `sets`, the method's name
      about: >-
        A whole [image codec](methods.md#codecs). Among sparse coders it gives a reference curve,
        and codes each image alone.
    program:
      about: An outside program that is the coder (with `command`) or the codec (with `encode` and `decode`).
    params:
      holds: params
      about: Parameters of the coder, codec or program that have one fixed value.
    sweep:
      holds: sweep
      about: >-
        The values that tuning may try for each parameter. The candidates are all combinations of these values.
        If `sweep` is a list of such maps, the candidates of all of them are tried.
    settings:
      holds: grid
      default: the codec's own
      about: The values of a codec's setting, such as its quality. Each value gives one point of the curve.
    rates:
      default: "`tuning.rates`"
      about: The target rates of this method alone, in bits per pixel.
    nonzeros:
      about: >-
        Target numbers of nonzeros per patch, in place of target rates. Tuning then looks for the best PSNR at each of
        these numbers. The bitstream uses the finest quantiser step.
    dictionary:
      holds: dictionary
      about: Keys that override those of the shared `dictionary`, for this method alone.
    domain:
      default: the panel's
      about: What this method's patches are cut from, in place of the panel's `domain`.
    label:
      default: the coder's or codec's label
      about: >-
        The method's name in legends and tables. It is plain text, so `$` and `_` come out as they are typed.
        If a method named `gvcsr` departs from the paper's constants, its default label is "GVCSR, changed".
    latex:
      about: The label as LaTeX, such as `$\ell_1$ pursuit`. Only the LaTeX tables use it.
    origin:
      about: >-
        How the method relates to the paper. `ours` is drawn with a heavy line,
        and the legends of the bundled specs are grouped by origin.
    reference:
      about: In a spec of kind `timing`, a published time in seconds to show beside the measured one.

dictionary:
  title: A dictionary
  keys:
    learner:
      holds: learner
      default: "`ksvd`; in the kinds `learning` and `timing`, the method's name"
      about: The [learner](methods.md#learners).
    params:
      holds: params
      about: The parameters of the learner or of the program.
    coder:
      about: A coder that replaces OMP in the coding stage of a learner that allows it.
    program:
      about: >-
        An outside program that learns the dictionary. In a method's own dictionary it replaces the shared learner.
        If its command has a word such as `{sparsity}`, the program inherits that parameter from the `params` of the
        shared dictionary.
    file:
      about: >-
        A file with an N×M matrix, such as `gvcsr train` writes. It is used in place of the shared learner. A method
        that names its own learner still trains its own dictionary. A method's own file may have any number of atoms.
        With a file, `seeds` change only the tuning, and the figures and verdicts carry a note that says so.
    start:
      default: patches
      about: >-
        The atoms that a learner begins with. They are randomly drawn training patches, Gaussian noise, or
        the lowest frequencies of an overcomplete DCT. gvcsr takes the smallest such DCT that has enough atoms.
    patches:
      default: the panel's
      about: In a method's own dictionary, its number of training patches. A note under the figures gives the number.
    order:
      default: smoothest
      about: >-
        The order of the atoms, on which rates depend. `smoothest` puts the smoothest first. `given` keeps the order of
        the learner, file or basis. That is better for the `rd` learner, which puts its most used atoms first.
    basis:
      about: >-
        A fixed dictionary in place of a learned one. `dct` has an atom for each pixel of a patch. `overcomplete-dct`
        has about as many atoms as `gamma` asks for, rounded to a square number. Both lack the constant atom unless
        `dc` is `kept`. A method's own basis replaces the whole shared dictionary.
    atoms:
      default: the panel's
      about: In a method's own dictionary, its number of atoms. A note under the figures says that the sizes differ.
    gamma:
      default: the panel's
      about: Another way to give `atoms`, as the number of atoms for each pixel of a patch.

stage:
  title: A learner's coder
  keys:
    name:
      holds: coder
      about: The name of the [coder](methods.md#coders).
    params:
      holds: params
      about: The coder's parameters.

tuning:
  title: Tuning
  keys:
    rates:
      about: The target rates on the mosaic, in bits per pixel. Tuning chooses one setting of each method for each rate.
    steps:
      default: a range of 10 from 4 to 90.5
      about: The quantiser steps to try. A coder that quantises for itself uses its own `step` instead.
    mosaic:
      about: The size, in patches, of the mosaic of training images on which the candidates are compared.
    budget:
      about: >-
        The greatest number of candidates in a method's sweep, including those that tuning adds when it widens
        a range. It is the same for every method.
    exhaustive:
      about: >-
        Tuning tries every candidate at every step, and widens no range. Use it if similar values of a parameter
        can give very different results, as the values of a seed do.

range:
  title: A grid
  about: >-
    A grid is one number, a list of numbers, or a geometric range with these three keys.
    The values of a range are rounded to three digits, or to whole numbers for a parameter that counts.
    If tuning chooses the end of a range, it widens the range. It never widens a list.
  keys:
    from:
      about: The first value.
    to:
      about: The last value.
    count:
      about: The number of values.

program:
  title: An outside program
  about: A command is a list of words, and no shell reads it.
  keys:
    command:
      holds: list of text
      about: >-
        The command of a coder, a learner or a metric. Words such as `{signals}` are replaced by the paths of
        temporary files, and `{NAME}` by the value of the parameter NAME.
    encode:
      holds: list of text
      about: A codec's command that reads `{image}` or the folder `{images}`, and writes `{stream}` at a `{setting}`.
    decode:
      holds: list of text
      about: A codec's command that reads `{stream}`, and writes `{image}` or the folder `{images}`.
    deps:
      about: >-
        The files, folders and patterns such as `*.py` on which the program's results depend. Its results are cached
        until one of them changes. Without `deps` they are computed on every run.
        `deps: []` says that the program depends on nothing but its executable and the files that its command names.
    dir:
      default: the spec's folder
      about: The folder in which the program runs.
    timeout:
      default: "`$GVCSR_TIMEOUT`, or 10 minutes"
      about: The time after which one call is killed, together with the processes that it started.
    package:
      about: What to install if the program is not found. It is quoted in the error message.

metric:
  title: An outside metric
  unmerged: true
  keys:
    name:
      about: >-
        The metric's column in `points.csv`. It also names the plot `rate-NAME` and the table `bd-NAME`.
        A name that another column or table already has is refused.
    better:
      about: Whether higher or lower values mean a better picture.
    program:
      about: The program, which compares `{original}` with `{decoded}` and prints one number on its last line.
    params:
      holds: params
      about: The values of the words `{NAME}` in the command.
    label:
      default: the name
      about: The metric's name on axes and in tables.
    decimals:
      about: The number of decimals with which a difference is printed.
    tolerance:
      about: The greatest difference that `-check` lets pass.

claim:
  title: A claim
  about: >-
    A claim compares each of its methods with each rival, in each panel. It holds if all these comparisons do.
    A key that the claim's `kind` does not use is an error.
  unmerged: true
  keys:
    text:
      about: The claim in words.
    source:
      about: Who makes the claim, and where.
    kind:
      default: "`beats`"
      about: >-
        `beats` says that the method gains at least `margin` on its rivals.
        `grows` says that this gain is larger in the last panel than in the first.
        `time` says that the method takes at most `factor` times as long as its rivals.
        `falls` and `rises` say that a series changes by at least `margin` per cent of its first value.
        `correlates` says that Pearson's r of two series, or of one series' x and y values, is at least `margin`.
    method:
      about: The methods or series that the claim is about.
    against:
      default: all other methods
      about: The rivals. For `correlates` it is the second series, and `falls` and `rises` have none.
    panels:
      default: all
      about: The labels of the panels that the claim is about.
    mean:
      about: The claim is about the mean over its panels, and not about each panel. It is an error with `grows`.
    measure:
      default: "`bd-psnr`"
      about: >-
        How `beats` and `grows` measure a gain. `bd-psnr` is in dB, `bd-rate` is the per cent of bits saved,
        and `psnr` is the difference in dB at the one point that `at` gives.
    margin:
      default: "0"
      about: >-
        The least gain that the claim asserts. A negative margin claims that the method loses no more than that.
        A margin is always a gain, even for a metric whose lower values are better.
    curve:
      default: "`rate-distortion`"
      about: The curves on which `beats`, `grows` and `time` compare the methods.
    at:
      about: >-
        The point at which the measure `psnr`, or a claim of kind `time`, compares the methods. It is in bits per pixel,
        or in nonzeros per patch on the sparsity-distortion curve.
    bpp_range:
      default: all that the curves share
      about: >-
        The lower and the upper end of a range of rates. gvcsr reads the rival's quality at each of these two rates.
        It takes the Bjøntegaard delta between those two qualities, as far as both curves reach.
    by_image:
      about: The mean of the images' own deltas decides the claim, and not the delta between the mean curves.
    psnr_range:
      default: all that the curves share
      about: The lower and the upper end, in dB, of the range over which a Bjøntegaard delta is taken.
    psnr:
      default: the panel's
      about: How the images' PSNRs are combined. `worst` takes the PSNR of the worst image.
    metric:
      default: the PSNR
      about: One of the spec's `metrics`, by which `beats` and `grows` then measure quality.
    factor:
      about: For `time`, the greatest ratio of the method's time to a rival's.
    stages:
      default: both
      about: For `time` in a spec of kind `timing`, the stages of a learner's round whose times are added up.
    steadily:
      about: >-
        `grows` must hold from each panel to the next, and `falls` or `rises` at every step of the series,
        not only from end to end.
    from:
      default: the first point
      about: For `falls`, `rises` and `correlates`, points with a smaller x than this are ignored.

panel:
  title: A panel or a variant
  about: An item of `panels` or `variants` has these keys, and any of the [conditions](#conditions).
  includes: [conditions]
  keys:
    label:
      default: its γ, or for sets its dataset
      about: >-
        The name of the panel in figures, tables and claims. If the default does not tell the panels apart,
        they are named by what differs between them, as in `patch = 6`.
        Variants without a label are named in the same way.
    swept:
      about: "`-sweep` writes this key into a run's manifest, to record the panel's values. You need not write it."

swept:
  title: A swept value
  unmerged: true
  keys:
    key:
      about: The key that was swept.
    value:
      about: Its value in this panel.

figure:
  title: A figure
  about: >-
    A method that `-set` adds is shown in every figure. `-set only=...` and `-set plots=...` replace the spec's
    `figures` by the default ones.
  unmerged: true
  keys:
    name:
      default: for the first figure, the spec's name
      about: The name of the figure's files.
    title:
      default: the spec's
      about: The figure's title.
    methods:
      default: all
      about: The methods to show, in the order of the legend.
    panels:
      default: all
      about: The labels of the panels to show.
    plot:
      holds: plot
      default: the first of `plots`
      about: What the axes show.
    psnr:
      default: the panel's
      about: How the images' PSNRs are combined. `worst` takes the PSNR of the worst image.
    anchor:
      default: the spec's
      about: The method against which this figure's table of deltas is taken.
    style:
      holds: style
      about: Keys that override those of the spec's `style`, for this figure alone.

style:
  title: A style
  about: >-
    The axis ranges and axis labels of the spec's `style` are meant for its first figure.
    Another figure uses an axis's range and label only if its own axis shows the same quantity.
  keys:
    width:
      default: 7.2, or 4.7 for one panel
      about: The width of the whole figure, in inches. One column of an IEEE page is 3.5 wide, and both are 7.16.
    height:
      default: as high as it needs
      about: The height of the whole figure, in inches.
    font:
      default: "8"
      about: >-
        The size of all text, in points. If none of `width`, `height` and `font` is given,
        the title is a little larger and the footer a little smaller.
    columns:
      default: what suits the size
      about: The number of panels in a row.
    x:
      default: all points
      about: The range of the horizontal axis.
    "y":
      default: all points
      about: The range of the vertical axis.
    xlabel:
      default: the quantity and its unit
      about: The label of the horizontal axis, or `none`.
    ylabel:
      default: the quantity and its unit
      about: The label of the vertical axis, or `none`.
    legend:
      default: a free place among the panels, or `below`
      about: Where the legend stands. A corner puts it inside the first panel, behind the curves.
    title:
      default: the spec's
      about: The title, or `none`. With `none`, a figure of one panel has no title over that panel either.
    footer:
      default: the datasets and the notes
      about: The text under the figure, or `none`.
    warnings:
      default: "`true`"
      about: >-
        `false` removes the band that warns of a quick run or of fallback, incomplete or cropped data.
        The report still shows the warning.
    panels:
      holds: map of text
      default: their labels
      about: "A map from a panel's label to the title that it should have, as in `{γ = 4: 256 atoms}`."
    methods:
      holds: map of pen
      about: How each curve is drawn, under the name of its method or overlay.

pen:
  title: A curve's look
  about: A key that is not given keeps the method's own look.
  keys:
    colour:
      about: >-
        The colour of the line and its markers. A code needs quotes, as in `"#0072b2"`, since `#` starts a comment.
        The key may also be spelt `color`.
    marker:
      holds: marker
      about: The shape of the points.
    filled:
      about: Whether the markers are filled or hollow.
    dash:
      holds: dash
      about: The pattern of the line.

table:
  title: A table
  keys:
    caption:
      default: the table's title
      about: The caption, as plain text.
    latex:
      about: The caption as LaTeX, in place of `caption`.
    label:
      default: "`tab:SPEC-TABLE`"
      about: The label by which your paper refers to the table.
    width:
      default: "3.2"
      about: The width, in inches, for which the table is laid out. Above 5 it becomes a `table*` across both columns.
    warnings:
      default: "`true`"
      about: >-
        `false` removes the warning of a quick run or of fallback, incomplete or cropped data from the LaTeX table.
        The table's other formats keep it.

overlay:
  title: An overlay
  unmerged: true
  keys:
    file:
      about: A table with columns for bits per pixel and PSNR, or a JSON file of CompressAI's results.
    label:
      default: from the file
      about: The curve's name in legends and tables.
    credit:
      about: A sentence that says where the numbers are from. It is printed with the figures and tables.
    dataset:
      about: The curves are drawn only in panels that test the whole of this dataset, uncropped.
    colour:
      default: both
      about: The curves are drawn only in colour panels if this is true, and only in grey ones if it is false.

tolerance:
  title: The tolerance of a check
  keys:
    psnr:
      about: The greatest change in PSNR, in dB. It also bounds SSIM and MS-SSIM, which are compared in dB.
    bpp:
      about: The greatest relative change in the rate.
    other:
      about: The greatest relative change in the number of nonzeros and in the values of a series.

kinds:
  title: Kinds
  about: The key `kind` chooses one of these.
  keys:
    curves:
      about: It tunes each sparse coder, codes the test images and compares the rate-distortion curves.
    ladder:
      about: >-
        It works like `curves`, for a series of methods called `rungs`. It also shows each rung's gain over the
        rung before and over the `rivals`. A gain is the mean of the images' own deltas.
    optimum:
      about: >-
        It measures how much higher each coder's objective (10) is than that of an exhaustive search, at each
        `alpha` of the method's sweep. The dictionary may have at most 24 atoms.
    trace:
      about: >-
        It follows the iterations of one `gvcsr` method on each test image. Its series are `distortion` (per pixel),
        and `rate` and `objective` (per patch).
    learning:
      about: It follows the rounds of each method's learner.
    timing:
      about: It times each method's learner, alone on one core and never from the cache.
    sets:
      about: >-
        It codes each test dataset as one set of images, in a panel of its own.
        If the spec has a `fallback`, a panel whose datasets are absent is left out.
    sheet:
      about: It shows the images, and records the mean (x) and the standard deviation (y) of each.
    huffman:
      about: >-
        It codes Laplacian noise with Huffman codes. Its series are `huffman`, `gaussian-bound` and
        `laplacian-entropy`.
