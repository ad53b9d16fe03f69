package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
)

// A family is the problems of one row of a table.
type family struct {
	name     string
	problems []*kernel.Problem
	compared int  // CP-SAT gets only this many, to keep the run short
	feasible bool // all are known to be

	minimize  bool    // its one problem
	published *answer // the best makespan and bound in the literature
}

var generated = []struct {
	length         int64
	laxity, useP   float64
	anyProcessor   bool
	sets, compared int
}{
	{200, 0.2, 0.7, false, 1000, 20},
	{200, 0.1, 0.7, false, 1000, 20},
	{200, 0, 0.7, false, 1000, 20},
	{400, 0.2, 0.7, false, 100, 10},
	{400, 0.1, 0.7, false, 100, 10},
	{400, 0, 0.7, false, 40, 4},
	{800, 0.2, 0.7, false, 100, 10},
	{800, 0.1, 0.7, false, 40, 4},
	{200, 0, 0.2, true, 40, 4},
}

const seed = 1

func loadFamilies(data string) ([]family, error) {
	var all []family
	for _, g := range generated {
		p := generator.Defaults()
		p.Length, p.Laxity, p.UseP, p.SharedMemory = g.length, g.laxity, g.useP, g.anyProcessor
		sets, err := generator.Sets(p.WithPaperSizes(), seed, g.sets)
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("L %d, R %g, Use_P %g", g.length, g.laxity, g.useP)
		if g.anyProcessor {
			name += ", any processor"
		}
		all = append(all, family{name: name, problems: sets, compared: g.compared, feasible: true})
	}
	if data == "" {
		return all, nil
	}
	public, err := publicFamilies(data)
	return append(all, public...), err
}

func publicFamilies(data string) ([]family, error) {
	shops, err := readAll(data, "open-shop", "ta*.json")
	if err != nil {
		return nil, err
	}
	engine, err := readAll(data, "engine-control", "jobs-20ms.json")
	if err != nil {
		return nil, err
	}
	rigs, err := testRigs(filepath.Join(data, "test-scheduling"))
	tooShort := oneTickShorter(shops)
	return append([]family{
		{name: "Open shops, due at the best makespan", problems: shops, compared: len(shops), feasible: true},
		{name: "Open shops, due a tick sooner", problems: tooShort, compared: len(tooShort)},
		{name: "Engine control", problems: engine, compared: 1, feasible: true},
	}, rigs...), err
}

func readAll(data, folder, pattern string) (problems []*kernel.Problem, err error) {
	folder = filepath.Join(data, folder)
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		if matches, _ := filepath.Match(pattern, file.Name()); matches {
			p, err := read(filepath.Join(folder, file.Name()))
			if err != nil {
				return nil, err
			}
			problems = append(problems, p)
		}
	}
	if problems == nil {
		return nil, fmt.Errorf("%s holds no %s", folder, pattern)
	}
	return problems, nil
}

func read(path string) (*kernel.Problem, error) {
	p, err := myopic.ReadFile(path, myopic.ReadOptions{})
	if err == nil {
		p.FillDeadlines()
	}
	return p, err
}

func oneTickShorter(problems []*kernel.Problem) (shorter []*kernel.Problem) {
	for _, p := range problems {
		q := *p
		q.Tasks = slices.Clone(p.Tasks)
		for i := range q.Tasks {
			q.Tasks[i].Deadline--
		}
		shorter = append(shorter, &q)
	}
	return shorter
}

// testRigs reads the files that makespans.csv lists with their lower and upper bounds.
func testRigs(folder string) (rigs []family, err error) {
	path := filepath.Join(folder, "makespans.csv")
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	table := csv.NewReader(file)
	table.FieldsPerRecord = 3
	records, err := table.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, record := range records[min(1, len(records)):] {
		lower, lowerErr := strconv.ParseInt(record[1], 10, 64)
		upper, upperErr := strconv.ParseInt(record[2], 10, 64)
		if lowerErr != nil || upperErr != nil {
			return nil, fmt.Errorf("%s: the bounds of %s are not whole numbers", path, record[0])
		}
		p, err := read(filepath.Join(folder, record[0]))
		if err != nil {
			return nil, err
		}
		rigs = append(rigs, family{
			name: record[0], problems: []*kernel.Problem{p}, compared: 1, minimize: true,
			published: &answer{Status: kernel.Feasible.String(), Makespan: upper, LowerBound: lower},
		})
	}
	return rigs, nil
}
