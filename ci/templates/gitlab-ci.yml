# Gates a driver on the suite and on a folder of captures, over four machines.
#
# The image must have stencilproof and your driver, or the job must get them from earlier jobs.
# EXPECTATIONS names three files in your repository, which may be empty: EXPECTATIONS-fails.txt,
# EXPECTATIONS-skips.txt and EXPECTATIONS-flakes.txt.
#
# In TARGET, set renderer= to a regular expression for your GL_RENDERER, such as ^Mali. A machine whose
# driver fails to load then fails the job, where it would otherwise pass on a software renderer.

.stencil:
  variables:
    TARGET: system,renderer=your-renderer
    LEVEL: full
    EXPECTATIONS: ci/stencil
    CAPTURES: ci/captures

stencil-shard:
  extends: .stencil
  parallel: 4
  script:
    # Status 1 is left for the merge to judge; any other failure stops here.
    - stencil-suite run --target "$TARGET" --level "$LEVEL"
      --skips "$EXPECTATIONS-skips.txt" --baseline "$EXPECTATIONS-fails.txt"
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "shards/$CI_NODE_INDEX" || test $? = 1
  artifacts:
    paths: [shards/]

stencil-suite:
  extends: .stencil
  needs: [stencil-shard]
  script:
    - stencil-suite merge shards/* --skips "$EXPECTATIONS-skips.txt"
      --baseline "$EXPECTATIONS-fails.txt" --flakes "$EXPECTATIONS-flakes.txt" --out results
  artifacts: &reports
    when: always
    paths: [results/]
    reports:
      junit: results/junit.xml

stencil-captures:
  extends: .stencil
  script:
    - stencil-replay verify "$CAPTURES" --target "$TARGET"
      --skips "$EXPECTATIONS-skips.txt" --baseline "$EXPECTATIONS-fails.txt"
      --flakes "$EXPECTATIONS-flakes.txt" --out results
  artifacts: *reports
