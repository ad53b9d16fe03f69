# A CI pipeline on one machine with 8 cores and 16 GB of memory.
# Try: myopic solve docs/examples/ci.yaml --minimize makespan --gantt ci.svg
unit: s
processors: 8
pools: {memory: 16 GB}
tasks:
  - {name: checkout, duration: 20}
  - {name: lint, duration: 90, width: 2, needs: {memory: 2 GB}, after: [checkout], deadline: 180}
  - {name: build server, duration: 150, width: 4, needs: {memory: 6 GB}, after: [checkout]}
  - {name: build web, duration: 110, width: 2, needs: {memory: 8 GB}, after: [checkout]}
  - {name: docs, duration: 70, needs: {memory: 1 GB}, after: [checkout]}
  - {name: unit tests, duration: 120, width: 4, needs: {memory: 4 GB}, after: [build server]}
  - {name: migrate, duration: 45, needs: {memory: 2 GB}, exclusive: [database], after: [build server]}
  - {name: API tests, duration: 100, width: 2, needs: {memory: 5 GB}, exclusive: [database], after: [migrate]}
  - name: browser tests
    duration: 160
    width: 3
    needs: {memory: 9 GB}
    after: [build web, {task: build server, delay: 15}] # the server takes 15 s to come up
  - {name: package, duration: 60, width: 2, needs: {memory: 3 GB}, after: [build server, build web, docs]}
  - {name: publish, duration: 25, after: [lint, unit tests, API tests, browser tests, package]}
