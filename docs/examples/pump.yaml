# An infusion pump: three periodic tasks on one processor.
unit: ms
processors: 1
tasks:
  - {name: pressure, period: 10, duration: 1.5, deadline: 5, exclusive: [adc]}
  - {name: motor, period: 20, duration: 4}
  - name: display
    period: 40
    duration: 7.5
    shared: [adc]
