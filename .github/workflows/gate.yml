# Gates a pull request against the branch that it would join. It needs no secret, so it works from forks.
name: Gate
on: pull_request
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        bench: ["", "^BenchmarkGate"] # with no pattern, the gate measures the search
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 2 # HEAD is the merge, and its first parent is the base
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go install ./cmd/myopic
      - name: Compare with the base
        env:
          BENCH: ${{ matrix.bench }}
        run: |
          myopic gate --base HEAD^ ${BENCH:+--bench "$BENCH"} --format markdown >>"$GITHUB_STEP_SUMMARY" || [ $? = 3 ]
