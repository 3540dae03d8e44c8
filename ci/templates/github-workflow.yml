# Gates a driver on the suite and on a folder of captures, over four machines.
#
# Set `container` to an image that has stencilproof and your driver. EXPECTATIONS names three files
# in your repository, which may be empty: EXPECTATIONS-fails.txt, EXPECTATIONS-skips.txt and
# EXPECTATIONS-flakes.txt.
#
# In TARGET, set renderer= to a regular expression for your GL_RENDERER, such as ^Mali. A machine whose
# driver fails to load then fails the job, where it would otherwise pass on a software renderer.
name: stencil
on: [push, pull_request]

env:
  TARGET: system,renderer=your-renderer
  LEVEL: full
  EXPECTATIONS: ci/stencil
  CAPTURES: ci/captures

jobs:
  stencil-shard:
    runs-on: ubuntu-latest
    container: your-driver-image
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
      SHARDS: ${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v4
      # Status 1 is left for the merge to judge; any other failure stops here.
      - run: stencil-suite run --target "$TARGET" --level "$LEVEL"
          --skips "$EXPECTATIONS-skips.txt" --baseline "$EXPECTATIONS-fails.txt"
          --shard "$SHARD/$SHARDS" --out "shards/$SHARD" || test $? = 1
      - uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: shards/

  stencil-suite:
    needs: stencil-shard
    runs-on: ubuntu-latest
    container: your-driver-image
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
          path: shards/
      - run: stencil-suite merge shards/* --skips "$EXPECTATIONS-skips.txt"
          --baseline "$EXPECTATIONS-fails.txt" --flakes "$EXPECTATIONS-flakes.txt" --out results
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: stencil-suite
          path: results/

  stencil-captures:
    runs-on: ubuntu-latest
    container: your-driver-image
    steps:
      - uses: actions/checkout@v4
      - run: stencil-replay verify "$CAPTURES" --target "$TARGET"
          --skips "$EXPECTATIONS-skips.txt" --baseline "$EXPECTATIONS-fails.txt"
          --flakes "$EXPECTATIONS-flakes.txt" --out results
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: stencil-captures
          path: results/
