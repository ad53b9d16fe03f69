package main

// These families show how the solver does on problems that it was not made for.
// That holds only while nobody tunes on them: replace any that has guided a change.

// crowdedWindows draws tasks at a load at which a schedule only sometimes exists.
func crowdedWindows(d dice) document {
	const (
		tasks      = 50
		processors = 4
		resources  = 6
	)
	doc := document{Processors: processors, Resources: map[string]int{}}
	for r := range resources {
		doc.Resources[resourceName(r)] = 1 + r%2
	}
	for range tasks {
		t := task{Arrival: d.between(0, 260), Duration: d.between(5, 40), Processors: d.some(1+d.IntN(3), processors)}
		t.Deadline = t.Arrival + t.Duration + d.between(30, 130)
		d.use(&t, resources, 0.25)
		doc.add(t)
	}
	return doc
}

// flowShop sends each job through the same machines in turn, with a delay between them and a due date.
func flowShop(d dice) document {
	const (
		jobs     = 15
		machines = 5
	)
	doc := document{Processors: machines}
	for range jobs {
		for machine := range machines {
			t := task{Duration: d.between(1, 99), Processors: []any{machine}}
			if machine == 0 {
				t.Arrival = d.between(0, 200)
			} else {
				t.After = []any{link{Task: taskName(len(doc.Tasks) - 1), Delay: d.between(0, 20)}}
			}
			if machine == machines-1 {
				t.Deadline = d.between(500, 800)
			}
			doc.add(t)
		}
	}
	return doc
}

// flexibleShop draws a job shop in which an operation has up to three machines to choose from.
func flexibleShop(d dice) document {
	const (
		jobs       = 12
		operations = 8
		machines   = 8
	)
	doc := document{Processors: machines}
	for range jobs {
		for operation := range operations {
			t := task{Duration: d.between(1, 99), Processors: d.some(1+d.IntN(3), machines)}
			if operation > 0 {
				t.After = []any{taskName(len(doc.Tasks) - 1)}
			}
			doc.add(t)
		}
	}
	return doc
}

// buildGraph draws the steps of a build, which take several cores and share memory.
func buildGraph(d dice) document {
	const steps = 60
	doc := document{Processors: 16, Pools: map[string]int64{"memory": 32}}
	for i := range steps {
		t := task{Duration: d.between(5, 300), Width: 1 << d.IntN(4), Needs: map[string]int64{"memory": d.between(1, 14)}}
		for _, before := range d.Perm(i)[:min(i, d.IntN(3))] {
			t.After = append(t.After, taskName(before))
		}
		doc.add(t)
	}
	return doc
}
