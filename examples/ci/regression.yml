# A workflow for GitHub Actions that fails when the results of your study move.
#
# Copy it to .github/workflows/ in your own repository, and commit study.yaml with the folder golden/
# that "gvcsr -exp study.yaml -quick -update" wrote. Then say where gvcsr comes from, by one of these pairs of
# repository variables (Settings > Secrets and variables > Actions > Variables):
#
#   GVCSR_ARCHIVE_URL  the address of a release archive for linux-amd64
#   GVCSR_SHA256       that archive's checksum, from SHA256SUMS
# or
#   GVCSR_GIT_URL      the address of a git repository of gvcsr
#   GVCSR_GIT_REF      the tag, the branch or the full commit to build
name: regression
on: [push, pull_request]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7

      - name: Get gvcsr from an archive
        if: vars.GVCSR_ARCHIVE_URL != ''
        env:
          URL: ${{ vars.GVCSR_ARCHIVE_URL }}
          SHA256: ${{ vars.GVCSR_SHA256 }}
        run: |
          cd "$RUNNER_TEMP"
          curl --fail --silent --show-error --location --output gvcsr.tar.gz "$URL"
          echo "${SHA256:?set the variable GVCSR_SHA256}  gvcsr.tar.gz" | sha256sum --check
          mkdir gvcsr
          tar -xzf gvcsr.tar.gz -C gvcsr --strip-components=1
          echo "$RUNNER_TEMP/gvcsr" >> "$GITHUB_PATH"

      - if: vars.GVCSR_ARCHIVE_URL == ''
        uses: actions/setup-go@v7
        with:
          go-version: "1.26"
          cache: false
      - name: Build gvcsr from a git repository
        if: vars.GVCSR_ARCHIVE_URL == ''
        env:
          URL: ${{ vars.GVCSR_GIT_URL }}
          REF: ${{ vars.GVCSR_GIT_REF }}
        run: |
          git clone --quiet --no-checkout "${URL:?set GVCSR_ARCHIVE_URL or GVCSR_GIT_URL}" "$RUNNER_TEMP/source"
          cd "$RUNNER_TEMP/source"
          git checkout --quiet "${REF:?set the variable GVCSR_GIT_REF}"
          GOBIN="$RUNNER_TEMP/gvcsr" go install .
          echo "$RUNNER_TEMP/gvcsr" >> "$GITHUB_PATH"

      # Install here what your own programs need. If your spec names a dataset, add "gvcsr fetch kodak" too.
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: pip install numpy

      - name: Compare the results with the golden numbers
        run: gvcsr -exp study.yaml -quick -check -out out/check

      - name: Show what moved
        if: always() && hashFiles('out/check/check.md') != ''
        run: cat out/check/check.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: report
          path: out/check
