package main

// looseGraph draws a large graph with no deadlines, in which a task follows five recent ones.
func looseGraph(d dice) document {
	const (
		tasks        = 100_000
		predecessors = 5
		reach        = 200 // each predecessor is from its own stretch of this many tasks
	)
	doc := document{Processors: 16}
	for i := range tasks {
		t := task{Duration: d.between(1, 100)}
		for k := range predecessors {
			if before := i - 1 - k*reach - d.IntN(reach); before >= 0 {
				t.After = append(t.After, taskName(before))
			}
		}
		doc.add(t)
	}
	return doc
}

// anyProblem draws from a whole model, at sizes beyond an exhaustive search. Its
// purpose is to find a wrong verdict, so it has twins and tasks of duration 0.
func anyProblem(wider bool) func(dice) document {
	return func(d dice) document {
		doc := anyPlatform(d, wider)
		processors := doc.Processors.(int)
		tasks := d.between(9, 24)
		if d.chance(0.2) {
			tasks += 60
		}
		spacing := d.between(6, 25) / int64(min(2, processors))
		slack := d.between(40, 140)
		mostEligible := 2 * d.IntN(3)
		for i := range tasks {
			t := task{Duration: d.between(0, 20), Processors: d.some(d.IntN(mostEligible+1), processors)}
			t.Arrival = d.between(max(0, i-4)*spacing, i*spacing)
			t.Deadline = t.Arrival + t.Duration + d.between(1, slack)
			d.use(&t, len(doc.Resources), 0.4)
			if wider {
				widen(d, &t, &doc)
			}
			if i > 0 && d.chance(0.15) {
				t = doc.Tasks[i-1]
				t.FixedStart = nil
			}
			doc.add(t)
		}
		return doc
	}
}

// anyPeriodic draws a few periodic tasks with offsets, so that jobs wrap around.
func anyPeriodic(d dice) document {
	doc := anyPlatform(d, true)
	processors := doc.Processors.(int)
	periods := []int64{12, 16, 24, 48}
	for range d.between(2, 3+2*int64(processors)) {
		t := task{Period: periods[d.IntN(len(periods))], Duration: d.between(1, 5)}
		t.Arrival = d.Int64N(t.Period)
		t.Deadline = d.between(t.Period/2, t.Period*3/2)
		t.Processors = d.some(d.IntN(3), processors)
		d.use(&t, len(doc.Resources), 0.2)
		widen(d, &t, &doc)
		if d.chance(0.3) {
			t.StartJitter = new(d.between(0, 2))
		}
		doc.add(t)
	}
	return doc
}

const anyPool = "memory"

func anyPlatform(d dice, wider bool) document {
	doc := document{Processors: 1 + d.IntN(4), Resources: map[string]int{}}
	for r := range d.IntN(6) {
		doc.Resources[resourceName(r)] = 1 + d.IntN(5)/3
	}
	if wider {
		doc.Pools = map[string]int64{anyPool: d.between(4, 10)}
	}
	return doc
}

// widen gives the next task of doc some of the wider model's fields.
func widen(d dice, t *task, doc *document) {
	if earlier := len(doc.Tasks); earlier > 0 && d.chance(0.3) {
		before := link{Task: taskName(max(0, earlier-1-d.IntN(5))), Delay: max(0, d.between(-4, 4))}
		if d.chance(0.2) {
			before.From = "start"
		}
		t.After = []any{before}
	}
	if doc.Processors.(int) > 1 && len(t.Processors) != 1 && d.chance(0.15) {
		t.Width = 2
	}
	if d.chance(0.4) {
		t.Needs = map[string]int64{anyPool: d.between(1, doc.Pools[anyPool])}
	}
	if t.After == nil && d.chance(0.04) {
		t.FixedStart = new(t.Arrival + d.between(0, 1))
	}
}

// tightPacking draws tasks with one deadline, which leaves the processors almost no idle time.
func tightPacking(d dice) document {
	const (
		tasks      = 18
		processors = 5
	)
	doc := document{Processors: processors}
	var work int64
	for range tasks {
		t := task{Duration: d.between(100, 999)}
		work += t.Duration
		doc.add(t)
	}
	deadline := work/processors + d.between(1, 8)
	for i := range doc.Tasks {
		doc.Tasks[i].Deadline = deadline
	}
	return doc
}
