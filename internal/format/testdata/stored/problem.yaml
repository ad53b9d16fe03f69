unit: ms
processors: [cpu0, cpu1]
resources: {bus: 1, buffer: 2}
tasks:
  - {name: read, arrival: 0, duration: 2.5, deadline: 9, processors: [cpu1], exclusive: [bus], shared: [buffer]}
  - {name: "=poll", arrival: 1, duration: 250us, period: 5, exclusive: [buffer]}
  - name: log
    duration: 1
