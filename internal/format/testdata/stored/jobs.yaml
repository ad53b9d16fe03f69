jobset:
  - {Task ID: 3, Job ID: 1, Arrival min: 0, Arrival max: 2, Cost min: 1, Cost max: 4, Deadline: 12, Priority: 1}
  - {Task ID: 3, Job ID: 2, Arrival min: 12, Arrival max: 14, Cost min: 1, Cost max: 4, Deadline: 24, Priority: 1}
