# Copy this to .github/workflows/gate.yml. It needs no secret, so it works for pull requests from forks.
name: Benchmark gate
on: pull_request
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 2 # HEAD is the merge, and its first parent is the base
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go install github.com/myopic-sched/myopic/cmd/myopic@latest
        env:
          GOTOOLCHAIN: auto # myopic may need a later Go than your module does
      - name: Compare with the base
        # Status 3 means a noisy runner or a broken base, which is no fault of the change.
        run: |
          myopic gate --base HEAD^ --bench . --format markdown --profile "$RUNNER_TEMP/profiles" ./... \
            >>"$GITHUB_STEP_SUMMARY" || [ $? = 3 ]
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: profiles
          path: ${{ runner.temp }}/profiles
          if-no-files-found: ignore
